/*
 * The clauses on which agreement is judged: those of the translation `sessions`, which merges nothing, with events.
 *
 *   begin(running(sender, receiver, message), ...)          a hypothesis of all that a session sends once it is running
 *   end(commit(sender, receiver, message, session), ...)    the conclusion of a receiver that has finished
 */
import { make } from "../../../algebra/messages.js";
import type { Problem } from "../../../logic/problem.js";
import { apply, type Term } from "../../../logic/term.js";
import type { Protocol, Role } from "../../../model/protocol.js";
import { SESSIONS } from "./abstractions.js";
import { SymbolicTranslation } from "./symbolic.js";
import type { RoleCopy } from "./translation.js";

export function agreementProblem(protocol: Protocol): Problem {
  return new AgreementTranslation(protocol, SESSIONS).problem();
}

class AgreementTranslation extends SymbolicTranslation {
  protected override addRole(role: Role): void {
    super.addRole(role);
    const { signature } = this.encoding;
    for (const { goal, steps, terms } of role.commits) {
      const copy = this.copyOf(role, [terms[0]]);
      const values = terms.map(this.valuation(copy, steps));
      const heading = this.heading(copy, steps, `goal${goal + 1}`, this.protocol.goals[goal].span);
      const conditions = [...heading.conditions!, apply(signature.differs, values.slice(0, 2))];
      const event = make(signature, `commit ${goal + 1}`, ...values, this.sessionOf(role));
      this.writer.add(
        this.received(copy, steps),
        apply(signature.predicate("end", 2), [event, signature.constant("any")]),
        { ...heading, conditions },
      );
    }
  }

  protected override conditions(copy: RoleCopy, steps: number): Term[] {
    const { signature } = this.encoding;
    const running = copy.role.running
      .filter((signal) => signal.steps <= steps)
      .map(({ goal, terms }) => make(signature, `running ${goal + 1}`, ...terms.map(this.valuation(copy, steps))));
    return [
      ...super.conditions(copy, steps),
      ...running.map((event) => apply(signature.predicate("begin", 2), [event, signature.constant("any")])),
    ];
  }
}
