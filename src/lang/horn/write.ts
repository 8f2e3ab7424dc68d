import { atomsOf, clausesAndQueries, type InputClause, type Problem } from "../../logic/problem.js";
import { subterms } from "../../logic/subterms.js";
import type { Sym, Term } from "../../logic/term.js";
import { Namer, plainName } from "../../report/names.js";
import { Constructors } from "../../search/calculi/constructors.js";
import { inputClause } from "../../search/saturation/derived.js";

const KEYWORDS = [
  "data",
  "elimtrue",
  "equation",
  "fun",
  "not",
  "nounif",
  "param",
  "pred",
  "query",
  "reduc",
  "attacker",
  "mess",
  "end",
  "begin",
];

export function writeHorn(problem: Problem): string {
  const { signature, equations, queries } = problem;
  const namer = new Namer((name, symbol) => plainName(name, symbol).replace(/^x(?=\d+$)/, "x_"), KEYWORDS);
  const term = (part: Term): string => {
    if (part.variable >= 0) return `x${part.variable + 1}`;
    return namer.of(part.symbol) + (part.args.length > 0 ? `(${part.args.map(term).join(", ")})` : "");
  };
  const fact = ({ symbol, args }: Term): string =>
    symbol === signature.differs ? args.map(term).join(" <> ") : `${namer.of(symbol)}:${args.map(term).join(", ")}`;
  const rule = (hypotheses: readonly Term[], conclusion: string): string =>
    hypotheses.length > 0 ? `${hypotheses.map(fact).join(" & ")} -> ${conclusion}` : conclusion;

  const { predicate, data, clauses } = withDataDeclared(problem);
  const sides = equations.flatMap(({ left, right }) => [left, right]);
  const symbols = new Set(
    [...subterms([...clausesAndQueries(problem).flatMap(atomsOf), ...sides])].map(({ symbol }) => symbol),
  );
  const functions = [...symbols].filter(({ kind }) => kind === "function" || kind === "xor");
  const lines = functions.map(
    (symbol) => `${data.has(symbol) ? "data" : "fun"} ${namer.of(symbol)}/${Math.max(0, symbol.arity)}.`,
  );
  if (predicate) lines.unshift(`pred ${namer.of(predicate)}/1 elimVar, decompData.`);
  lines.push(...equations.map(({ left, right }) => `equation ${term(left)} = ${term(right)}.`));

  // The format has neither `false` nor conjunctions in queries, so facts stand in for them.
  const contradiction = `${namer.claim("contradiction")}:`;
  const rules = clauses.map(({ hypotheses, conclusions }) =>
    rule(hypotheses, conclusions.length > 0 ? fact(conclusions[0]) : contradiction),
  );
  const hasDenials = clauses.some(({ conclusions }) => conclusions.length === 0);
  for (const { atoms } of queries) {
    const goal = !atoms
      ? contradiction
      : atoms.length === 1 && !hasDenials
        ? fact(atoms[0])
        : `${namer.claim("goal")}:`;
    if (atoms && goal !== (atoms[0] && fact(atoms[0]))) rules.push(rule(atoms, goal), `${contradiction} -> ${goal}`);
    lines.push(`query ${goal}.`);
  }
  return `${lines.join("\n")}\nreduc\n${(rules.length > 0 ? rules : [`${contradiction} -> ${contradiction}`]).join(";\n")}.\n`;
}

/**
 * Replaces the clauses that build and split data symbols by declarations, which ProVerif treats specially. These also
 * give the predicate some new values, which changes nothing if it has a fact already and nothing compares values.
 */
function withDataDeclared(problem: Problem): { predicate?: Sym; data: Set<Sym>; clauses: readonly InputClause[] } {
  const { clauses, signature } = problem;
  const inputs = clauses.map((clause) => inputClause(clause, "query"));
  const constructors = new Constructors(inputs);
  const defining = clauses.filter(
    (_, i) => constructors.definesTuple(inputs[i]) && inputs[i].conclusions[0].args.length === 1,
  );
  const predicate = defining[0]?.conclusions[0].symbol;
  const hasFact = clauses.some(
    ({ hypotheses, conclusions }) => hypotheses.length === 0 && conclusions[0]?.symbol === predicate,
  );
  const compares = clauses.some(({ hypotheses }) => hypotheses.some(({ symbol }) => symbol === signature.differs));
  if (!hasFact || compares || problem.equations.length > 0) return { data: new Set(), clauses };
  const own = new Set(defining.filter(({ conclusions }) => conclusions[0].symbol === predicate));
  const data = new Set([...own].flatMap(atomsOf).map(({ args }) => args[0].symbol));
  return { predicate, data, clauses: clauses.filter((clause) => !own.has(clause)) };
}
