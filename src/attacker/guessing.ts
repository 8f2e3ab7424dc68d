/*
 * Offline guessing in a run. A known message confirms a guess if the intruder can build it again around the guess, or
 * the key that opens it. One value is guessed at a time.
 */
import { inverse, is, isSum, OPERATORS } from "../algebra/messages.js";
import { occursIn } from "../logic/subterms.js";
import type { Term } from "../logic/term.js";

/** The intruder learns the value if it has the `verifier` and the `parts`. */
export interface Guess {
  readonly value: Term;
  readonly verifier: Term;
  readonly parts: readonly Term[];
}

/** The ways in which the message confirms a guess of the value. */
export function guessesFrom(verifier: Term, value: Term): Guess[] {
  if (verifier === value || is(verifier, "pair")) return [];
  const key = verifier.args[1];
  const opener = is(verifier, "enc") ? key : is(verifier, "aenc") ? inverse(key.symbol.signature, key) : undefined;
  return [opener, verifier].flatMap((rebuilt) => {
    const parts = rebuilt && occursIn(value, rebuilt) && partsAround(rebuilt, value);
    return parts ? { value, verifier, parts } : [];
  });
}

/** What it takes, besides the value, to build the term: functions' names and the parts without the value. */
function partsAround(term: Term, value: Term): Term[] | undefined {
  if (term === value) return [];
  if (!occursIn(value, term)) return [term];
  if (is(term, "inv")) return undefined;
  const { signature, name } = term.symbol;
  const parts = term.args.map((arg) => partsAround(arg, value));
  if (parts.includes(undefined)) return undefined;
  return [
    ...(isSum(term) || OPERATORS.includes(name) ? [] : [signature.constant(name)]),
    ...(parts as Term[][]).flat(),
  ];
}
