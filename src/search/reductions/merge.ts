import { mapSymbols } from "../../logic/homomorphism.js";
import { apply, subterms, type Term } from "../../logic/term.js";
import type { Reducer } from "./reduction.js";

/** Smaller problems are decided faster than they are merged. */
const LEAST_CLAUSES = 300;
/** Merging is worth a search of its own if it leaves at most this share of the clauses. */
const MOST_LEFT = 0.25;

/**
 * Identifies constants that occur equally often in the same argument positions, such as the honest agents of a large
 * model. Those in the queries stay apart. Any such identification is an over-approximation, so the choice needs no
 * proof.
 */
export const mergeAlikeConstants: Reducer = function* (problem) {
  const { signature, clauses, queries } = problem;
  if (clauses.length < LEAST_CLAUSES) return undefined;
  // Each symbol's profile is the sum of a hash of each place where it occurs.
  const profiles = new Int32Array(signature.symbols.length);
  const seen = new Uint8Array(signature.termCount);
  const visit = (term: Term): void => {
    if (term.variable >= 0 || seen[term.id]) return;
    seen[term.id] = 1;
    for (let i = 0; i < term.args.length; i++) {
      const arg = term.args[i];
      if (arg.args.length > 0) visit(arg);
      else if (arg.variable < 0)
        profiles[arg.symbol.id] += scramble(term.symbol.id * 64 + (term.symbol.kind === "xor" ? 0 : i));
    }
  };
  for (let i = 0; i < clauses.length; i++) {
    clauses[i].hypotheses.forEach(visit);
    clauses[i].conclusions.forEach(visit);
  }
  yield;

  const kept = new Set([...subterms(queries.flatMap(({ atoms }) => atoms ?? []))].map(({ symbol }) => symbol));
  const representatives = new Map<number, Term>();
  const merged = mapSymbols(problem, (symbol, args) => {
    if (symbol.kind !== "function" || args.length > 0 || kept.has(symbol)) return apply(symbol, args);
    let representative = representatives.get(profiles[symbol.id]);
    if (!representative) representatives.set(profiles[symbol.id], (representative = apply(symbol, args)));
    return representative;
  });
  if (merged.clauses.length > MOST_LEFT * clauses.length) return undefined;
  return { problem: merged, note: "proved with constants that play the same part merged" };
};

function scramble(value: number): number {
  const mixed = Math.imul(value + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b);
}
