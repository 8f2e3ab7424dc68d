/*
 * The clauses on which correspondences are judged: those of a translation that merges nothing, with events.
 *
 *   begin(running(sender, receiver, message))        a hypothesis of all that a session does once it is running
 *   end(commit(sender, receiver, message, session))  the conclusion of a receiver that has finished
 *   Once(key, value)                                 in one run no key has two values
 *
 * `Once` says that an agent accepts a sequence number in one session only and, in the precise translation, that a step
 * of a session receives one message only.
 */
import { make } from "../../../algebra/messages.js";
import type { Lemma, Problem } from "../../../logic/problem.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { apply, type Term } from "../../../logic/term.js";
import type { ClauseCorrespondence, ClauseFact, RunVocabulary } from "../../../model/correspondence.js";
import type { Property, Role } from "../../../model/protocol.js";
import { SymbolicTranslation } from "./symbolic.js";
import type { RoleCopy } from "./translation.js";

export class AgreementTranslation extends SymbolicTranslation {
  private readonly begin = this.encoding.signature.predicate("Begin", 2);
  private readonly end = this.encoding.signature.predicate("End", 2);
  private readonly once = this.encoding.signature.predicate("Once", 2);
  /** No event needs an occurrence of its own, since uniqueness compares sessions. */
  private readonly occurrence = this.encoding.signature.constant(this.encoding.newName("sometime"));

  override problem(): Problem {
    const problem = super.problem();
    const [key, first, second] = variablesFrom(0, 3);
    const functional: Lemma = {
      premises: [first, second].map((value) => apply(this.once, [key, value])),
      cases: [[apply(problem.signature.equals, [first, second])]],
      matchesConclusion: false,
    };
    const hasOnce = this.abstraction.isPrecise || this.protocol.sequenceNumbers.size > 0;
    return { ...problem, blocking: [this.begin, this.once], lemmas: hasOnce ? [functional] : [] };
  }

  /** It is complete once the problem has been made. */
  vocabulary(): RunVocabulary {
    const sessions = new Map([...this.freshSymbols.values()].map((symbol) => [symbol, [0]]));
    return { begin: this.begin, end: this.end, sessions, definitions: [] };
  }

  correspondence({ goal, kind }: Property): ClauseCorrespondence {
    const [sender, receiver, message, session, other] = variablesFrom(0, 5);
    const fact = (name: string, ...rest: Term[]): ClauseFact => ({
      kind: "event",
      event: this.event(name, goal, [sender, receiver, message, ...rest]),
      isInjective: false,
    });
    if (kind === "secrecy")
      return {
        variableCount: 0,
        premises: [{ kind: "atom", atom: this.leak(goal) }],
        conclusion: { kind: "or", parts: [] },
      };
    if (kind === "agreement")
      return { variableCount: 4, premises: [fact("commit", session)], conclusion: fact("running") };
    const premises = [fact("commit", session), fact("commit", other)];
    return { variableCount: 5, premises, conclusion: { kind: "=", left: session, right: other } };
  }

  protected override addRole(role: Role): void {
    super.addRole(role);
    for (const { goal, steps, terms } of role.commits) {
      const copy = this.copyOf(role, [terms[0]]);
      const values = terms.map(this.valuation(copy, steps));
      const heading = this.heading(copy, steps, `goal${goal + 1}`, this.protocol.goals[goal].span);
      const conditions = [...heading.conditions!, apply(this.encoding.signature.differs, values.slice(0, 2))];
      const event = this.event("commit", goal, [...values, this.sessionOf(role)]);
      this.writer.add(this.received(copy, steps), apply(this.end, [event, this.occurrence]), {
        ...heading,
        conditions,
      });
    }
  }

  protected override conditions(copy: RoleCopy, steps: number): Term[] {
    const { role } = copy;
    const { signature } = this.encoding;
    const at = this.valuation(copy, steps);
    const session = this.sessionOf(role);
    const running = role.running
      .filter((signal) => signal.steps <= steps)
      .map(({ goal, terms }) => apply(this.begin, [this.event("running", goal, terms.map(at)), this.occurrence]));
    const once = role.steps.slice(0, steps).flatMap(({ kind, action, message, unseen }) => {
      const numbers = unseen.map((number) => [make(signature, "#seen", at(role.self), at(number)), session]);
      const isRecorded = kind === "receive" && this.abstraction.isPrecise;
      return isRecorded ? [...numbers, [make(signature, `#step${action + 1}`, session), at(message)]] : numbers;
    });
    return [...super.conditions(copy, steps), ...running, ...once.map((args) => apply(this.once, args))];
  }

  /** No name of the user's starts with `#`. */
  private event(name: string, goal: number, args: readonly Term[]): Term {
    return make(this.encoding.signature, `#${name}${goal + 1}`, ...args);
  }
}
