/*
 * Finds the hypotheses through which clauses feed each other ever larger terms, so that the search can leave them
 * unselected, as a user would with `nounif`. The engine itself sees only a clause that feeds itself. Any selection is
 * complete, so a wrong guess here costs time and nothing else.
 */
import { Bindings } from "../../../attacker/symbolic/bindings.js";
import { checkpoint } from "../../../base/limits.js";
import { listAt } from "../../../base/lists.js";
import type { Problem, SelectionHint } from "../../../logic/problem.js";
import { subterms } from "../../../logic/subterms.js";
import { apply, type Term } from "../../../logic/term.js";
import { Renaming } from "./clause-list.js";
import type { Translation } from "./translation.js";

/** A hypothesis of a process's clause, and the facts that the clause makes from its variables. */
interface Link {
  readonly from: Term;
  readonly to: readonly Term[];
  /** Whether one of those variables lies deeper afterwards. */
  readonly grows: boolean;
}

const WEIGHT = -5000;
/** The pairs of facts that are compared. Loops that lie beyond them are missed. */
const MAX_COMPARISONS = 100_000;

/** The problem with a hint for each such hypothesis; nothing if it has none. */
export function avoidingLoops(translation: Translation): Problem | undefined {
  const { problem } = translation;
  const links = linksOf(translation);
  const headOf = ({ symbol, args }: Term): string => `${symbol.id} ${args.length === 1 ? args[0].symbol.id : ""}`;
  const byHead = new Map<string, Link[]>();
  for (const link of links) listAt(byHead, headOf(link.from)).push(link);
  const limit = problem.clauses.reduce((most, { variables }) => Math.max(most, variables.length), 0);
  const unbound = new Bindings(2 * limit);
  const successors = new Map<Link, Link[]>();
  let comparisons = 0;
  const fedBy = (link: Link): Link[] => {
    const facts = comparisons < MAX_COMPARISONS ? link.to.map(new Renaming(limit).of) : [];
    const fed = facts.flatMap((fact) => {
      const candidates = byHead.get(headOf(fact)) ?? [];
      comparisons += candidates.length;
      checkpoint(10 * candidates.length);
      return candidates.filter(({ from }) => unbound.unify([from], [fact]));
    });
    successors.set(link, fed);
    return fed;
  };
  const isOnCycle = (start: Link): boolean => {
    const reached = new Set(successors.get(start) ?? fedBy(start));
    for (const link of reached) {
      if (reached.has(start)) break;
      checkpoint(10);
      for (const next of successors.get(link) ?? fedBy(link)) reached.add(next);
    }
    return reached.has(start);
  };
  const patterns = new Set(links.filter((link) => link.grows && isOnCycle(link)).map(({ from }) => from));
  if (patterns.size === 0) return undefined;
  const hints = [...patterns].map((pattern): SelectionHint => ({
    pattern,
    wildcards: [...Array(limit).keys()],
    weight: WEIGHT,
    on: "hypothesis",
  }));
  return { ...problem, hints: { ...problem.hints!, selection: [...problem.hints!.selection, ...hints] } };
}

function linksOf({ model, problem, vocabulary, runs }: Translation): Link[] {
  const carriers = new Set([...vocabulary.attacker, ...runs.stores!]);
  /** The attacker has data exactly if it has the parts. Bare variables are never selected anyway. */
  const partsOf = (atom: Term): Term[] => {
    if (!vocabulary.attacker.includes(atom.symbol)) return carriers.has(atom.symbol) ? [atom] : [];
    const [message] = atom.args;
    if (!model.constructors.get(message.symbol)?.isData) return message.variable >= 0 ? [] : [atom];
    return [...new Set(message.args)].flatMap((part) => partsOf(apply(atom.symbol, [part])));
  };
  return problem.clauses.flatMap(({ hypotheses, conclusions, provenance }) => {
    if (provenance?.kind !== "role") return [];
    const results = partsOf(conclusions[0]).map((fact) => [fact, depthsIn(fact)] as const);
    return hypotheses.flatMap(partsOf).flatMap((from) => {
      const before = [...depthsIn(from)];
      const made = results.filter(([, after]) => before.some(([unknown]) => after.has(unknown)));
      const grows = made.some(([, after]) => before.some(([unknown, depth]) => (after.get(unknown) ?? 0) > depth));
      return made.length > 0 ? { from, to: made.map(([fact]) => fact), grows } : [];
    });
  });
}

/** The greatest depth of each variable. */
function depthsIn(atom: Term): Map<Term, number> {
  const depths = new Map([[atom, 0]]);
  for (const term of [...subterms([atom])].reverse())
    for (const arg of term.args) depths.set(arg, Math.max(depths.get(arg) ?? 0, depths.get(term)! + 1));
  return new Map([...depths].filter(([term]) => term.variable >= 0));
}
