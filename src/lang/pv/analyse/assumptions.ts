import { nameOfStatement } from "../../../logic/problem.js";
import type { ProcessModel } from "../../../model/process.js";

const WEAKNESSES = {
  cbc: "cut fields off the end of an encrypted tuple",
  ecb: "split encrypted tuples into their fields, and join them again",
};

/** What the verdicts rest on, beyond the process and its declarations. */
export function assumptionsOf({
  assumptions,
  attacker,
  ignoresTypes,
  compromiseChannel,
  xor,
  clock,
  weakCiphers = [],
}: ProcessModel): string[] {
  return [
    ...(attacker === "passive" ? ["the attacker is passive: it listens and computes, but sends nothing"] : []),
    ...(ignoresTypes ? [] : ["all messages are well typed, the attacker's too"]),
    ...(compromiseChannel
      ? ["the sessions of phase 0 are compromised, and the queries are about those of phase 1"]
      : []),
    ...(xor ? [`${xor.name} is exclusive or, with all four of its laws`] : []),
    ...weakCiphers.map(({ name, mode }) => `${name} is used in ${mode} mode: the attacker can ${WEAKNESSES[mode]}`),
    ...(clock ? [`an input on ${clock.symbol.name} reads the time, a natural number that never goes back`] : []),
    ...assumptions.map(
      ({ kind, text, span }) => `the ${kind} at ${nameOfStatement({ span })}: ${text.replace(/\s+/g, " ")}`,
    ),
  ];
}
