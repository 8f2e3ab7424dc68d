/*
 * Offline guessing, as clauses. `Guess(M)`: the intruder can build M with the help of guesses. `Test(M)`: it can tell
 * whether a candidate for M is right. It learns a guessable value that it can test.
 *
 * Why this covers every offline test: as long as a guess opens nothing new, it can only be built into a message and
 * compared with one that the intruder has, and the first thing that it opens confirms it already, because a decryption
 * with a wrong key shows. So a test is a known message, or the key of one, that can be built around the guess.
 */
import { is, isSum, make } from "../algebra/messages.js";
import { variablesFrom } from "../logic/substitution.js";
import { apply, type Signature, type Term } from "../logic/term.js";
import { narratedTerms } from "../model/protocol-algebra.js";
import type { Protocol } from "../model/protocol.js";
import type { ClauseHeading, ClauseWriter } from "./clause-writer.js";

/** Whoever has the parts can build the whole. */
export interface Construction {
  readonly parts: readonly Term[];
  readonly whole: Term;
}

const guess = (signature: Signature, message: Term): Term => apply(signature.predicate("Guess", 1), [message]);
const test = (signature: Signature, message: Term): Term => apply(signature.predicate("Test", 1), [message]);

/** A sum can be opened with a wrong guess unnoticed, which the argument above leaves out. */
export function takesGuessesAsRight(protocol: Protocol): boolean {
  return narratedTerms(protocol).some(isSum);
}

/** The value is guessable once a session has received these messages. */
export function addGuessable(
  protocol: Protocol,
  writer: ClauseWriter,
  received: readonly Term[],
  value: Term,
  heading: ClauseHeading,
): void {
  const { signature } = writer;
  if (takesGuessesAsRight(protocol)) return writer.add(received, writer.knows(value), heading);
  writer.add(received, guess(signature, value), heading);
  writer.add(received, writer.knows(value), {
    ...heading,
    conditions: [test(signature, value), ...(heading.conditions ?? [])],
  });
}

export function addGuessing(protocol: Protocol, writer: ClauseWriter, constructions: readonly Construction[]): void {
  const { signature } = writer;
  const [x, y, k] = variablesFrom(0, 3);
  const rule = (known: readonly Term[], conditions: readonly Term[], conclusion: Term): void =>
    writer.add(known, conclusion, { label: "guessing", span: protocol.span, names: ["X", "Y", "K"], conditions });
  const guesses = (messages: readonly Term[]): Term[] => messages.map((message) => guess(signature, message));
  const tests = (known: Term, candidate: Term): void => rule([known], [], test(signature, candidate));

  rule([x], [], guess(signature, x));
  tests(x, x);
  for (const { parts, whole } of constructions) {
    rule([], guesses(parts), guess(signature, whole));
    if (is(whole, "pair")) for (const part of parts) rule([], guesses([whole]), guess(signature, part));
    // An exponent or a blinding factor comes off whether it is right or not. To count that as a test is safe.
    const comesOff = is(whole, "exp") || (is(whole, "blind") && protocol.theories.includes("blind"));
    parts.forEach((part, i) => {
      const others = comesOff && i === 1 ? [] : parts.toSpliced(i, 1);
      rule([], [test(signature, whole), ...guesses(others)], test(signature, part));
    });
  }
  const [term, inv] = [make.bind(undefined, signature), make(signature, "inv", k)];
  tests(term("enc", x, k), k);
  tests(term("aenc", x, k), inv);
  tests(term("aenc", x, inv), k);
  if (protocol.theories.includes("blind"))
    for (const head of ["aenc", "sign"]) tests(term(head, term("blind", x, y), k), y);
}
