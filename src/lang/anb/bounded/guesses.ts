/*
 * Offline guessing, as steps that give the intruder a session's guessable value. It needs a message that it can build
 * again around the guess, or whose key it can. If it has composed such a message, a part of it confirms the guess too.
 * So the smallest one is an instance of a term that some session has built.
 */
import { inverse, is } from "../../../algebra/messages.js";
import { Attacker } from "../../../attacker/solver/attacker.js";
import { type Effect, oneOf, type Step, type Task } from "../../../attacker/solver/program.js";
import { mayUnify } from "../../../attacker/solver/theory.js";
import { fieldsOf } from "../../../logic/print.js";
import type { Term } from "../../../logic/term.js";
import type { Sessions } from "./sessions.js";

export class Guesses {
  /** Why the steps may miss a guess. */
  readonly gap: string | undefined;
  private readonly attacker: Attacker;

  constructor(private readonly sessions: Sessions) {
    const { all, theory } = sessions;
    this.attacker = new Attacker(theory);
    const guessable = all.flatMap(({ role, steps, instance }) =>
      role.claims
        .filter(({ isGuessable }) => isGuessable)
        .flatMap((claim) => fieldsOf(instance(claim.secret)).map((value) => ({ parent: steps[claim.steps], value }))),
    );
    const sending = guessable.length > 0 ? sessions.steps.filter(({ sends }) => sends) : [];
    const built = sending.flatMap((step) => this.partsOf(step.sends!).map((term) => ({ step, term })));
    for (const { parent, value } of guessable) {
      const task: Task = () =>
        built.flatMap(({ step, term }) =>
          this.rebuilt(term)
            .filter((whole) => this.mayHold(whole, value))
            .map((whole) => ({ take: [step], needs: [term], before: guess, tasks: this.around(whole, value, guess) })),
        );
      const guess: Step = sessions.add({ parent, sends: value, effect: { tasks: [task] } });
    }
    const terms = built.map(({ term }) => term);
    if (guessable.some(({ value }) => this.hasOtherVerifiers(value, terms)))
      this.gap = "not every message that could confirm a guess is tried";
  }

  /** What the intruder may build again to test a guess against the message. */
  private rebuilt(message: Term): Term[] {
    const { symbol, args } = message;
    if (args.length === 0 || is(message, "pair") || this.sessions.sorts.isWrapper(symbol)) return [];
    if (is(message, "aenc")) return [inverse(symbol.signature, args[1]), message];
    return is(message, "enc") ? [args[1], message] : [message];
  }

  /**
   * The term is the value, or is composed of known parts and at least one that is around the value. A choice of the
   * intruder's that is around the value would be a smaller message to confirm it.
   */
  private around(written: Term, value: Term, guess: Step): Task[] {
    const known = (part: Term): Effect => ({ needs: [part], before: guess });
    const inside = (part: Term): Effect => ({ tasks: this.around(part, value, guess) });
    const composed: Task = (system) => {
      const term = system.value(written);
      if (term.variable >= 0) return undefined;
      return this.attacker.compositions(term).flatMap(({ needs = [], equal }) =>
        needs.flatMap((part, i): Effect | [] => {
          if (equal || !this.mayHold(part, system.value(value))) return [];
          const later = needs.slice(i + 1).map((other) => oneOf([known(other), inside(other)]));
          return { needs: needs.slice(0, i), before: guess, tasks: [...this.around(part, value, guess), ...later] };
        }),
      );
    };
    return [oneOf([{ equal: [[written, value]] }, { tasks: [composed] }])];
  }

  /** Whether a message that no session has built, or that the intruder has composed itself, could confirm the value. */
  private hasOtherVerifiers(value: Term, built: readonly Term[]): boolean {
    const { protocol, theory } = this.sessions;
    const given = theory.oracles.flatMap(({ gives }) => gives.args);
    const privateKeys = built.filter((term) => is(term, "inv"));
    return (
      protocol.theories.length > 0 ||
      built.some((term) => is(term, "exp")) ||
      value.variable >= 0 ||
      is(value, "inv") ||
      [...given, ...privateKeys].some((term) => this.mayHold(term, value))
    );
  }

  private mayHold(term: Term, value: Term): boolean {
    const { attacker } = this;
    return this.partsOf(term).some((part) => !attacker.isKnown(part) && mayUnify(part, value, attacker.theory));
  }

  private partsOf(message: Term): Term[] {
    const found = new Set([message]);
    for (const { symbol, args } of found)
      for (const arg of this.sessions.sorts.isWrapper(symbol) ? [] : args) found.add(arg);
    return [...found];
  }
}
