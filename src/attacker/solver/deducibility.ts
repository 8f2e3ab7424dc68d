/*
 * The rules for a deducibility constraint, after Millen and Shmatikov and after Comon-Lundh, Cortier and Zălinescu.
 * Its message is
 *   composed    from other messages, which are needed first; or
 *   unified     with a part of what a step sends or an oracle gives, and the keys around that part are needed first; or
 *   awaited     inside a variable of such a message, until other rules say what the variable stands for.
 */
import type { Term } from "../../logic/term.js";
import type { Attacker, Part } from "./attacker.js";
import { HiddenParts } from "./hidden.js";
import { both, type Effect, type Flow, type Program, type Step } from "./program.js";
import type { Move, DeducibilityConstraint, Reason, System } from "./system.js";
import { mayUnify, type Oracle } from "./theory.js";

/** A message that the attacker can get, and what it costs. */
interface Source {
  readonly reason: Reason;
  readonly effect: Effect;
  readonly parts: readonly Part[];
  /** The last step on the way to it that is taken already. */
  readonly after?: number;
  /** What the attacker itself has sent on that way. */
  readonly echoes?: ReadonlySet<Term>;
}

export class Deducibility {
  private readonly senders: readonly { step: Step; effect: Effect; echoes: ReadonlySet<Term> }[];
  private readonly oracles: readonly Source[];
  private readonly hidden: HiddenParts;
  private latest?: { readonly system: System; readonly sources: readonly Source[] };

  constructor(
    { steps }: Program,
    private readonly attacker: Attacker,
  ) {
    const { oracles } = attacker.theory;
    this.senders = steps
      .filter(({ sends }) => sends)
      .map((step) => ({
        step,
        effect: { take: [step], decide: step.whenHeard?.decide },
        echoes: new Set(step.flow?.heard.flatMap((message) => attacker.fields(message))),
      }));
    this.oracles = oracles.map((oracle) => ({
      reason: oracle,
      effect: oracle.effect,
      parts: attacker.partsOf(oracle.gives, oracle.effect.fresh),
    }));
    this.hidden = new HiddenParts(attacker, [...steps.flatMap(({ flow }) => flow ?? []), ...oracles.map(flowOf)]);
  }

  /** Whether no rule applies to the constraint for now. */
  isIdle({ message, reason, within }: DeducibilityConstraint): boolean {
    return within ? within.variable >= 0 : !!reason || this.attacker.isChoice(message);
  }

  /** Why the rules for the constraint would miss cases if they were applied now. */
  pliability({ message, within }: DeducibilityConstraint): string | undefined {
    const { theory } = this.attacker;
    return theory.pliability?.(message) ?? (within && this.partPliability(message, within));
  }

  /** The cases for a constraint that is not idle. It may stop once it has `enough` of them. */
  moves(system: System, constraint: DeducibilityConstraint, enough = Infinity): Move[] {
    const { attacker } = this;
    const { message, within } = constraint;
    const moves: Move[] = [];
    if (within) {
      this.extract(moves, constraint, { reason: constraint.reason!, effect: {}, parts: attacker.partsOf(within) });
      return moves;
    }
    if (attacker.isKnown(message)) return [{ constraint, reason: "composed", effect: {} }];
    if (!constraint.isOverheard)
      for (const effect of attacker.compositions(message))
        moves.push(effect.equal && !effect.needs ? { effect } : { constraint, reason: "composed", effect });
    if (attacker.isData(message)) return moves;
    for (const source of this.sourcesIn(system)) {
      if (moves.length >= enough) break;
      if (source.after === undefined || !system.order.precedes(constraint.node, source.after))
        this.extract(moves, constraint, source);
    }
    return moves;
  }

  private extract(moves: Move[], constraint: DeducibilityConstraint, source: Source): void {
    const { theory } = this.attacker;
    const { message } = constraint;
    const add = ({ effect, chain }: Part, last: Effect, within?: Term): void => {
      if (chain.some((term) => source.echoes?.has(term))) return;
      moves.push(new LazyMove(constraint, source.reason, chain, within, [source.effect, effect, last]));
    };
    for (const part of source.parts) {
      const { term } = part;
      if (this.attacker.isChoice(term) && !this.hidden.mayInclude(message)) continue;
      if (term.variable >= 0) add(part, {}, term);
      else if (term !== constraint.within && this.partPliability(message, term)) add(part, {}, term);
      else {
        if (term.symbol === message.symbol && term.symbol.kind !== "xor" && mayUnify(message, term, theory))
          add(part, { equal: [[message, term]] });
        for (const offer of theory.offers?.(message, term, part.effect.fresh!) ?? []) add(part, offer);
      }
    }
  }

  private partPliability(wanted: Term, part: Term): string | undefined {
    const isAlike = wanted.symbol === part.symbol && part.symbol.kind !== "xor";
    return isAlike ? this.attacker.theory.pliability?.(part) : undefined;
  }

  /** The oracles, then the steps that are taken, and then those that still can be. */
  private sourcesIn(system: System): readonly Source[] {
    if (this.latest?.system === system) return this.latest.sources;
    const [near, far]: Source[][] = [[...this.oracles], []];
    for (const { step, effect, echoes } of this.senders) {
      const added = system.newSteps(effect);
      if (!added) continue;
      const last = added.length > 0 ? added[0].parent : step;
      const parts = this.attacker.partsOf(system.value(step.sends!));
      const source = { reason: step, effect, parts, echoes, after: last && system.nodeOf(last) };
      (added.some(({ effect }) => effect.sessions) ? far : near).push(source);
    }
    this.latest = { system, sources: [...near, ...far] };
    return this.latest.sources;
  }
}

/** Most moves are only counted, so their effects are joined on demand. */
class LazyMove implements Move {
  private joined?: Effect;

  constructor(
    readonly constraint: DeducibilityConstraint,
    readonly reason: Reason,
    readonly chain: readonly Term[],
    readonly within: Term | undefined,
    private readonly effects: readonly Effect[],
  ) {}

  get effect(): Effect {
    this.joined ??= this.effects.reduce(both);
    return this.joined;
  }
}

function flowOf({ gives, effect }: Oracle): Flow {
  return { message: gives, isPublic: true, heard: effect.needs ?? [], read: [] };
}
