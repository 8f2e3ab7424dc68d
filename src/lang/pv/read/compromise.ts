/*
 * `set keyCompromise = strict`. Each outermost `!P` is read as `(phase 1; !P) | !P'`, where the compromised copy P' sends
 * every name that it makes to the attacker. What stands outside the replications could also run between the later
 * sessions. A model is taken only if running that part first loses no attack.
 */
import { apply, type Sym } from "../../../logic/term.js";
import type { Conclusion, Correspondence } from "../../../model/process-query.js";
import { walk } from "../../../model/process-walk.js";
import type { Expression, Process } from "../../../model/process.js";
import type { Globals } from "./globals.js";

/** Marks as unsupported what the encoding does not cover. */
export function checkCompromise(process: Process, globals: Globals): void {
  const refuse = ({ span }: Pick<Process, "span">, what: string): void =>
    globals.findings.unsupported(span, `with keyCompromise, ${what}`);
  if (globals.settings.attacker === "passive") refuse(process, "a passive attacker");
  walk(process, (point, { replications }) => {
    if (replications > 0) return;
    if (["in", "get", "event"].includes(point.kind)) refuse(point, `${point.kind} outside any replication`);
    if (point.kind === "out" && !isPublicName(point.channel, globals))
      refuse(point, "an output outside any replication whose channel is not a public name");
    if (point.kind === "parallel")
      walk(point, (inner, below) => {
        if (inner.kind === "insert" && below.replications === 0)
          refuse(inner, "an insert that runs beside the sessions");
      });
  });
}

function isPublicName(channel: Expression, { constructors }: Globals): boolean {
  return channel.kind === "construct" && channel.args.length === 0 && !!constructors.get(channel.symbol)?.isPublic;
}

/** What in the statement could tell when the part outside the replications ran, or has no settled meaning. */
export function obstacleIn({ premises, conclusion, types }: Correspondence): string | undefined {
  const hasKind = (part: Conclusion, kinds: readonly string[]): boolean =>
    kinds.includes(part.kind) || ("parts" in part && part.parts.some((inner) => hasKind(inner, kinds)));
  if (types.includes("time")) return "a time variable";
  if (premises.some(({ kind }) => kind === "mess")) return "mess";
  if (hasKind(conclusion, ["nested"])) return "a nested correspondence";
  return hasKind(conclusion, ["attacker", "mess", "table"]) ? "attacker, mess or table in a conclusion" : undefined;
}

/** A premise is about the later sessions alone, but a compromised session may supply an event of the conclusion. */
export function allowingCompromised(conclusion: Conclusion, copies: ReadonlyMap<Sym, Sym>): Conclusion {
  if ("parts" in conclusion)
    return { ...conclusion, parts: conclusion.parts.map((part) => allowingCompromised(part, copies)) };
  const copy = conclusion.kind === "event" && copies.get(conclusion.event.symbol);
  return copy
    ? { kind: "or", parts: [conclusion, { ...conclusion, event: apply(copy, conclusion.event.args) }] }
    : conclusion;
}
