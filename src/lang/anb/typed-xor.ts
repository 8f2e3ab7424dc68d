import { isSum } from "../../algebra/messages.js";
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import type { QueryResult } from "../../evidence/result.js";
import { narratedTerms } from "../../model/protocol-algebra.js";
import type { Protocol } from "../../model/protocol.js";
import type { Budget } from "../../search/core/budget.js";
import { allProperties, Analysis } from "./analysis.js";
import { reread } from "./read.js";

const MAX_SECONDS = 2;

/** A sum has the length of its summands, so no implementation can tell it from a number. A proof must not need that. */
export async function typedXorWarnings(
  protocol: Protocol,
  results: readonly QueryResult[],
  sessions: number,
  budget: Budget,
): Promise<Diagnostic[]> {
  const proved = allProperties(protocol).filter(({ goal }) => results[goal].verdict === "secure");
  if (!protocol.isTyped || proved.length === 0 || !narratedTerms(protocol).some(isSum)) return [];
  const untyped = budget.guard(() => reread(protocol, { untyped: true }));
  const analysis = new Analysis(untyped ?? protocol, proved, [], sessions, budget.part(1, MAX_SECONDS));
  if (untyped) await analysis.search();
  return protocol.goals.flatMap(({ span }, goal) => {
    const inquiries = analysis.inquiries.filter(({ property }) => property.goal === goal);
    const isBroken = inquiries.some(({ attack }) => attack);
    if (!isBroken && inquiries.every(({ searches }) => searches[0].isOver)) return [];
    const cure = isBroken ? "--untyped shows an attack" : "try --untyped";
    const message = `this proof takes agents to tell a value of the declared type from an xor of such values, which no implementation can; ${cure}`;
    return diagnostic("warning", span, message, "typed-xor");
  });
}
