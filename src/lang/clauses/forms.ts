const FORMS: Readonly<Record<string, string>> = {
  use: "theories are named as in `use dolev_yao, xor.`",
  include: 'a file is included as in `include "agents.clauses".`',
  for: "a loop has the form `for A, B in a, b where A != B do ... end`",
  query: "a query has the form `query I(s).`",
  equation: "an equation has the form `equation dec({X}K, K) = X.`",
};

export function formOf(statement: string): string {
  const keyword = /^\w*/.exec(
    statement
      .split(/\b(?:do|end)\s/)
      .at(-1)!
      .trimStart(),
  )![0];
  return Object.hasOwn(FORMS, keyword)
    ? FORMS[keyword]
    : "a clause has the form `I({X}K), I(K) -> I(X).` and a fact `I(<a, f(b)>).`";
}
