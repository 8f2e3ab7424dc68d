import { mapSymbols } from "../../logic/homomorphism.js";
import { constantClasses, countClauses, withoutAlikeCopies } from "../../logic/rows/rows.js";
import { subterms } from "../../logic/subterms.js";
import { apply, isConstant } from "../../logic/term.js";
import { approximation } from "./approximations.js";
import type { Transformation } from "./transformation.js";

/** Smaller problems are decided faster than they are merged. */
const LEAST_CLAUSES = 300;
/** Merging is worth a search of its own if it leaves at most this share of the clauses. */
const MAX_LEFT = 0.25;

/**
 * Identifies constants that occur equally often in the same argument positions, such as the honest agents of a large
 * model. Those in the queries stay apart. Any such identification is an over-approximation, so the choice needs no
 * proof.
 */
export const mergeAlikeConstants: Transformation = approximation(function* (problem) {
  const { signature, equations, queries } = problem;
  const count = countClauses(problem);
  if (count < LEAST_CLAUSES) return undefined;
  const asked = [...subterms(queries.flatMap(({ atoms }) => atoms ?? []))].filter(({ symbol }) => isConstant(symbol));
  const imageOf = constantClasses(problem, asked);
  yield;
  const clauses = withoutAlikeCopies(problem, imageOf);
  const merged = mapSymbols({ signature, clauses, equations, queries }, (symbol, args) =>
    isConstant(symbol) ? signature.termAt(imageOf(symbol.intern(args).id)) : apply(symbol, args),
  );
  if (merged.clauses.length > MAX_LEFT * count) return undefined;
  return { problem: merged, note: "proved with constants that play the same part merged" };
});
