/* What follows from a theory for single messages. Terms are shared, so each answer is worked out once. */
import { checkpoint, TermTooLarge } from "../../base/limits.js";
import type { Term } from "../../logic/term.js";
import { both, type Effect, MAX_FRESH } from "./program.js";
import type { AttackerTheory, Opening } from "./theory.js";

/** What a chain of openings gets out of a message. */
export interface Part {
  readonly term: Term;
  readonly effect: Effect;
  /** The messages in the chain, with the part itself. */
  readonly chain: readonly Term[];
}

export class Attacker {
  private readonly composed = new Map<Term, readonly Effect[]>();
  private readonly known = new Map<Term, boolean>();
  private readonly parts = new Map<Term, readonly Part[]>();

  constructor(readonly theory: AttackerTheory) {}

  /** The distinct pieces that are left when all data is taken apart. */
  fields(message: Term): Term[] {
    if (!this.isData(message)) return [message];
    const seen = new Set<Term>();
    const pending = [message];
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (!seen.has(term) && this.isData(term)) pending.push(...term.args.toReversed());
      seen.add(term);
    }
    return [...seen].filter((term) => !this.isData(term));
  }

  isData(message: Term): boolean {
    return message.variable < 0 && this.theory.isData(message.symbol);
  }

  /** Whether the attacker may pick any fresh value for the message. */
  isChoice(message: Term): boolean {
    return message.variable >= 0 || !!this.theory.isChoice?.(message);
  }

  compositions(wanted: Term): readonly Effect[] {
    let found = this.composed.get(wanted);
    if (!found) {
      found = this.isData(wanted) ? [{ needs: wanted.args }] : this.theory.compositions(wanted);
      this.composed.set(wanted, found);
    }
    return found;
  }

  /** Whether the attacker can compose every instance of the message, given what `has` holds of. */
  canCompose(message: Term, has: (part: Term) => boolean): boolean {
    if (message.variable >= 0) return false;
    return this.compositions(message).some(({ needs = [], equal }) => !equal && needs.every(has));
  }

  /** Whether the attacker can compose every instance from the start. */
  readonly isKnown = (message: Term): boolean => {
    let isKnown = this.known.get(message);
    if (isKnown === undefined) {
      isKnown = this.canCompose(message, this.isKnown);
      this.known.set(message, isKnown);
    }
    return isKnown;
  };

  /** All parts but data. The message may have the first `fresh` of an effect's own variables. */
  partsOf(message: Term, fresh = 0): readonly Part[] {
    const remembered = fresh === 0 && this.parts.get(message);
    if (remembered) return remembered;
    const parts: Part[] = [];
    const visit = (whole: Term, effect: Effect, earlier: readonly Term[], last?: Opening): void => {
      checkpoint();
      if (effect.fresh! >= MAX_FRESH) throw new TermTooLarge("opening a message takes too many variables");
      for (const term of this.fields(this.theory.normal?.(whole) ?? whole)) {
        const chain = [...earlier, term];
        parts.push({ term, effect, chain });
        if (term.variable >= 0 || last?.isFinal) continue;
        for (const opening of this.theory.openings(term, effect.fresh!))
          if (!opening.kind || opening.kind !== last?.kind)
            visit(opening.result, both(effect, opening.effect), chain, opening);
      }
    };
    visit(message, { fresh }, []);
    if (fresh === 0) this.parts.set(message, parts);
    return parts;
  }
}
