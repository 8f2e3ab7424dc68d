/* Passes over the constants of all clauses. */
import { mix } from "../flat/term-store.js";
import { atomsOf, type InputClause, type Problem } from "../problem.js";
import { variablesOf } from "../subterms.js";
import { Sym, Term } from "../term.js";
import { ClauseTable, tableOf } from "./clause-table.js";

/** Maps each constant to the first of those that occur equally often in the same argument positions. `kept` stay. */
export function constantClasses(problem: Problem, kept: readonly Term[]): ConstantMap {
  const profiles = profilesOf(tableOf(problem));
  const images = new Int32Array(profiles.length).fill(-1);
  for (const { id } of kept) images[id] = id;
  const representatives = new Map<number, number>();
  return (constant) => {
    if (images[constant] >= 0) return images[constant];
    if (!representatives.has(profiles[constant])) representatives.set(profiles[constant], constant);
    images[constant] = representatives.get(profiles[constant])!;
    return images[constant];
  };
}

/** From the id of a constant to that of another. */
type ConstantMap = (constant: number) => number;

/** By a constant's number as a term: the sum of a hash of each place where it occurs. */
function profilesOf(table: ClauseTable): Int32Array {
  const { signature, forms, formOf, starts, cells } = table;
  const profiles = new Int32Array(signature.store.count);
  const visit = (term: Term, times: number, variables: number[]): void => {
    for (let i = 0; i < term.args.length; i++) {
      const arg = term.args[i];
      const place = mix(mix(0, term.symbol.id), term.symbol.kind === "xor" ? 0 : i);
      if (arg.args.length > 0) visit(arg, times, variables);
      else if (arg.variable < 0) profiles[arg.id] += Math.imul(place, times);
      else variables[arg.variable] = ((variables[arg.variable] ?? 0) + place) | 0;
    }
  };
  for (const form of forms) for (const atom of atomsOf(form)) visit(atom, 1, []);
  const placesOfHoles = new Map<number, Int32Array>();
  for (const { form, atoms, copies } of table.templates.values()) {
    const variables: number[] = [];
    for (const atom of atoms) visit(atom, copies, variables);
    placesOfHoles.set(form, Int32Array.from(variables.slice(forms[form].variables.length)));
  }
  for (let position = 0; position < table.length; position++) {
    if (!table.isCopy(position)) continue;
    const places = placesOfHoles.get(formOf.items[position])!;
    for (let i = 0; i < places.length; i++) profiles[cells.items[starts.items[position] + i]] += places[i];
  }
  return profiles;
}

/** Leaves out each copy whose constants have the same images as those of an earlier copy of its form. */
export function withoutAlikeCopies(problem: Problem, imageOf: ConstantMap): InputClause[] {
  const table = tableOf(problem);
  const { templates, formOf, starts, cells } = table;
  // A tree of the rows seen: by form, and then by the image of each constant in turn.
  type Seen = Map<number, Seen>;
  const seen: Seen = new Map();
  const isNew = (position: number): boolean => {
    const form = formOf.items[position];
    const start = starts.items[position];
    let added = false;
    for (let node = seen, i = -1, { holes } = templates.get(form)!; i < holes; i++) {
      const key = i < 0 ? form : imageOf(cells.items[start + i]);
      let next = node.get(key);
      added = !next;
      if (!next) node.set(key, (next = new Map()));
      node = next;
    }
    return added;
  };
  const clauses: InputClause[] = [];
  for (let position = 0; position < table.length; position++)
    if (!table.isCopy(position) || isNew(position)) clauses.push(table.at(position));
  return clauses;
}

/** Those of the symbols that no clause has. Most files mention them early, and then the rest is not looked at. */
export function unmentioned(problem: Problem, symbols: Iterable<Sym>): Set<Sym> {
  const table = tableOf(problem);
  const { signature, forms, formOf, starts, cells, templates } = table;
  const missing = new Map(Array.from(symbols, (symbol) => [symbol.id, symbol]));
  const seen = new Uint8Array(signature.store.count);
  const mark = (term: Term): void => {
    if (term.variable >= 0 || seen[term.id]) return;
    seen[term.id] = 1;
    missing.delete(term.symbol.id);
    term.args.forEach(mark);
  };
  // A row also holds the values of loop variables that its clause does not mention.
  const mentionedHoles = new Map<number, number[]>();
  for (const { form, atoms } of templates.values()) {
    const holes = variablesOf(atoms).map((index) => index - forms[form].variables.length);
    mentionedHoles.set(
      form,
      holes.filter((hole) => hole >= 0),
    );
  }
  for (let position = 0; position < table.length && missing.size > 0; position++) {
    const form = formOf.items[position];
    const start = starts.items[position];
    if (!table.isCopy(position)) atomsOf(forms[form]).forEach(mark);
    else for (const hole of mentionedHoles.get(form)!) missing.delete(signature.store.heads[cells.items[start + hole]]);
  }
  return new Set(missing.values());
}
