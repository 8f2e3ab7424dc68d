/*
 * What the intruder can deduce from ground messages, after Tiu, Goré and Dawson: take apart all that can be, then build
 * the goal from the parts. Cut ciphertexts and unblinded signatures join the parts, though they are no subterms.
 */
import { normalise, type Opening, openings, type ProtocolTheory } from "../algebra/protocol-theories.js";
import type { IntruderRule } from "../evidence/run.js";
import type { Term } from "../logic/term.js";
import { Composer } from "./composer.js";
import { guessesFrom } from "./guessing.js";

export interface Recipe {
  /** `seen` is a message that an honest agent sent. */
  readonly rule: IntruderRule | "seen";
  readonly message: Term;
  readonly from: readonly Recipe[];
}

export class Deduction extends Composer<Recipe> {
  private locked: { readonly whole: Recipe; readonly opening: Opening }[] = [];

  /** `guessable` gives the values that the intruder can try by now. */
  constructor(
    private readonly theories: readonly ProtocolTheory[],
    private readonly guessable: () => readonly Term[] = () => [],
  ) {
    super();
  }

  /** The message must be in normal form. */
  add(message: Term, rule: "initial" | "seen"): void {
    this.hold({ rule, message, from: [] });
  }

  /** How to get the message from those added so far, if it can be got. */
  recipeFor(message: Term): Recipe | undefined {
    for (let size = -1; size < this.held.size;) {
      size = this.held.size;
      for (const entry of this.locked.splice(0)) {
        const { whole, opening } = entry;
        const key = opening.key && this.build(opening.key);
        const part = normalise(opening.part, this.theories);
        if (opening.key && !key) this.locked.push(entry);
        else this.hold({ rule: opening.rule, message: part, from: key ? [whole, key] : [whole] });
      }
      const isolated = this.isolatedSummand();
      if (isolated) this.hold(isolated[1]);
      if (size === this.held.size && !this.build(message)) for (const value of this.guessable()) this.guess(value);
    }
    return this.build(message);
  }

  protected composed(message: Term, from: readonly Recipe[]): Recipe {
    return { rule: "build", message, from };
  }

  protected added(message: Term, from: readonly Recipe[]): Recipe {
    return { rule: "xor", message, from };
  }

  private guess(value: Term): void {
    if (this.build(value)) return;
    for (const { verifier, parts } of [...this.held.keys()].flatMap((known) => guessesFrom(known, value))) {
      const from = this.buildAll([verifier, ...parts]);
      if (from) return this.hold({ rule: "guess", message: value, from });
    }
  }

  private hold(recipe: Recipe): void {
    if (this.held.has(recipe.message)) return;
    this.held.set(recipe.message, recipe);
    for (const opening of openings(recipe.message, this.theories)) this.locked.push({ whole: recipe, opening });
  }
}
