/** The stem, with a number if that is taken. The name is taken from then on. */
export function unusedName(stem: string, taken: Set<string>): string {
  let name = stem;
  for (let number = 2; taken.has(name); number++) name = `${stem}${number}`;
  taken.add(name);
  return name;
}
