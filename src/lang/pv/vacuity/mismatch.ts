/* Why a step stops every honest run: the part of a message that it needs and nobody sends, and what is sent instead. */
import type { Span } from "../../../base/source.js";
import { nameOfStatement } from "../../../logic/problem.js";
import { apply, type Term } from "../../../logic/term.js";
import type { PathStep } from "../translate/translation.js";
import type { Marker } from "./markers.js";
import { Network } from "./network.js";
import { showMessage } from "./notation.js";
import type { Reachability } from "./reachability.js";

/** A message, or a part of one, as a clause has it. */
interface Message {
  /** `attacker(M)`, `mess(C, M)` or `table(T)`. */
  readonly atom: Term;
  readonly names: readonly string[];
  readonly span: Span;
}

export type Mismatch =
  /** The step fails whatever is received, or each part that it needs is sent but they do not fit together. */
  | { readonly kind: "always" | "together"; readonly explanation?: undefined }
  /** A part is missing. Something like it is sent, or nothing is, or it would be by an output that is not reached. */
  | { readonly kind: "different" | "absent" | "unreached"; readonly explanation: string };

/** How many ways to a marker are looked at. */
const MAX_WAYS = 4;

export class Mismatches {
  private readonly sent: (Message & { readonly isReached: boolean })[] = [];

  constructor(
    private readonly network: Network,
    { marked, unreachable }: Reachability,
  ) {
    const { translation } = network;
    const guards = new Map([...marked.above].map(([step, marker]) => [step.id, marker]));
    for (const [
      position,
      {
        conclusions: [atom],
        variables,
        span,
      },
    ] of translation.problem.clauses.entries()) {
      const origin = atom.symbol === translation.runs.end ? undefined : translation.originOf(position);
      if (origin?.kind !== "process") continue;
      const guard = guards.get(origin.path.at(-1)!.point.id);
      const isReached = !guard || !unreachable.has(guard);
      for (const part of this.partsOf(atom)) this.sent.push({ atom: part, names: variables, span, isReached });
    }
  }

  at(marker: Marker): Mismatch {
    const { problem, runs, originOf } = this.network.translation;
    const ways = [...problem.clauses.keys()].filter((i) => {
      const [{ symbol, args }] = problem.clauses[i].conclusions;
      return symbol === runs.end && args[0].symbol === marker.event;
    });
    if (ways.length === 0) return { kind: "always" };
    const missing = ways.slice(0, MAX_WAYS).flatMap((way) => {
      const { hypotheses, variables } = problem.clauses[way];
      const origin = originOf(way);
      const inputs = (origin.kind === "process" ? origin.path : []).filter(isInput);
      const parts = inputs.flatMap(({ hypothesis, point }) =>
        this.partsOf(hypotheses[hypothesis]).map((atom) => ({ atom, names: variables, span: point.span })),
      );
      return parts.findLast(({ atom }) => this.network.find({ atoms: [atom], answer: [] }) === "never") ?? [];
    });
    if (missing.length === 0) return { kind: "together" };

    const pairs = missing.flatMap((expected) =>
      this.sent.map((sent) => ({ expected, sent, score: likeness(expected.atom, sent.atom) })),
    );
    const alike = pairs
      .filter(({ expected, sent }) => haveOneForm(expected.atom, sent.atom))
      .sort((left, right) => right.score - left.score);
    const isSecondary = alike.some(({ expected, sent }) => !sent.isReached && mayBeEqual(expected.atom, sent.atom));
    const nearest = alike.find(({ sent }) => sent.isReached);
    const expected = nearest?.expected ?? missing[0];
    const isEntry = this.network.translation.vocabulary.table.includes(expected.atom.symbol);
    const needs = `it needs ${this.show(expected)} from the ${isEntry ? "get" : "input"} on ${nameOfStatement(expected)}`;
    const instead = nearest
      ? `the nearest that is ${isEntry ? "inserted" : "sent"} is ${this.show(nearest.sent)}, on ${nameOfStatement(nearest.sent)}`
      : `nothing of that form is ${isEntry ? "inserted" : "sent"}`;
    return {
      kind: isSecondary ? "unreached" : nearest ? "different" : "absent",
      explanation: `${needs}, and ${instead}`,
    };
  }

  /** The network regroups data, so only the other parts of what it carries can be missing. */
  private partsOf(atom: Term): Term[] {
    const { model, vocabulary } = this.network.translation;
    if (!vocabulary.attacker.includes(atom.symbol)) return [atom];
    const [{ symbol, args, variable }] = atom.args;
    if (variable >= 0) return [];
    const constructor = model.constructors.get(symbol);
    return constructor?.isData && constructor.isPublic
      ? args.flatMap((arg) => this.partsOf(apply(atom.symbol, [arg])))
      : [atom];
  }

  private show({ atom, names }: Message): string {
    return atom.args
      .map((arg) => showMessage(arg, this.network.translation, names))
      .reverse()
      .join(" on ");
  }
}

function isInput(step: PathStep): step is Extract<PathStep, { kind: "in" | "get" }> {
  return step.kind === "in" || step.kind === "get";
}

/** The same head on the public network or in a table, or the same channel. */
function haveOneForm(one: Term, other: Term): boolean {
  return one.args.length === other.args.length && one.args.length > 0 && one.args[0].symbol === other.args[0].symbol;
}

/** How many symbols they have in the same places, near the top. */
function likeness(one: Term, other: Term, depth = 6): number {
  if (one.variable >= 0 || other.variable >= 0) return 0.5;
  if (depth === 0 || one.args.length !== other.args.length) return 0;
  const below = one.args.reduce((sum, arg, i) => sum + likeness(arg, other.args[i], depth - 1), 0);
  return one.symbol === other.symbol ? 1 + below : below / 2;
}

function mayBeEqual(one: Term, other: Term, depth = 8): boolean {
  if (one.variable >= 0 || other.variable >= 0 || depth === 0) return true;
  return one.symbol === other.symbol && one.args.every((arg, i) => mayBeEqual(arg, other.args[i], depth - 1));
}
