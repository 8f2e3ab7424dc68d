/* So many sessions of each role, as the solver's steps. */
import {
  both,
  differing,
  type Effect,
  FIRST_VARIABLE,
  type Inequality,
  oneOf,
  type Program,
  type Step,
  type Watcher,
} from "../../../attacker/solver/program.js";
import type { AttackerTheory } from "../../../attacker/solver/theory.js";
import { Bindings, type TermPair } from "../../../attacker/symbolic/bindings.js";
import { apply, type Term, variable } from "../../../logic/term.js";
import { firstUse, type Guard, isTimed, NOW, type Protocol, type Role } from "../../../model/protocol.js";
import type { Sorts } from "./sorts.js";

/** How many honest sessions of each role a run may have. */
export type Bound = (role: Role) => number;

export interface Session {
  readonly role: Role;
  /** Its position among all sessions, which its fresh values bear. */
  readonly position: number;
  /** The value of each of the role's variables. */
  readonly values: readonly Term[];
  /** `steps[n]` has been taken once the role has taken n steps. The first only starts the session. */
  readonly steps: readonly Step[];
  /** One of the role's terms, in this session. */
  readonly instance: (term: Term) => Term;
}

export class Sessions implements Program {
  readonly steps: Step[] = [];
  readonly all: Session[] = [];
  variableLimit = FIRST_VARIABLE;
  /** For a step, each sequence number that it accepts, with the agent who does. */
  private readonly accepted = new Map<Step, readonly TermPair[]>();

  constructor(
    readonly protocol: Protocol,
    readonly sorts: Sorts,
    readonly theory: AttackerTheory,
    bound: Bound,
  ) {
    for (const role of protocol.roles)
      for (let copy = 0; copy < bound(role); copy++) this.addSession(role, copy > 0 ? this.all.at(-1) : undefined);
  }

  readonly newVariable = (): Term => variable(this.variableLimit++);

  /** No agent accepts a sequence number twice. */
  readonly noRepeats: Watcher = (step, earlier) => {
    const differ = (this.accepted.get(step) ?? []).flatMap((pair) =>
      earlier.flatMap((other) => this.accepted.get(other) ?? []).map((other) => differing(pair, other)),
    );
    return differ.length > 0 ? [oneOf([{ differ }])] : [];
  };

  /** The agent is not the intruder. */
  isHonest(agent: Term): TermPair {
    return [agent, this.sorts.honestAgent(this.newVariable())];
  }

  private addSession(role: Role, twin: Session | undefined): void {
    const { protocol, sorts, theory } = this;
    const position = this.all.length;
    const times = this.timesOf(role);
    const values = role.variables.map(({ name, type, origin }, index) => {
      if (index === role.self.variable) return sorts.honestAgent(this.newVariable());
      if (origin !== "fresh") return sorts.unknown(type, this.newVariable);
      if (protocol.times.has(name)) return apply(sorts.time, [times[firstUse(role, index)]!]);
      const value = sorts.signature.constant(`${name}#${position}`);
      return type ? sorts.value(type, value) : sorts.untypedValue(value);
    });
    const normal = theory.normal ?? ((term: Term) => term);
    const instance = (term: Term): Term => normal(sorts.encode(term, values));
    const differ = role.differences.map((pair) => differing([instance(pair[0])], [instance(pair[1])]));
    const steps = [this.add({ twin: twin?.steps[0], effect: { sessions: 1, differ } })];

    let checked = new Bindings();
    const received: Term[] = [];
    for (const [index, { kind, action, message: written, checks, unseen }] of role.steps.entries()) {
      const [parent, time, message] = [steps[index], times[index], instance(written)];
      const equal = checks.map(([part, form]): TermPair => [instance(part), instance(form)]);
      for (const [part, form] of equal) checked = checked.unify([part], [form]) ?? checked;
      if (kind === "send") {
        const flow = { message, isPublic: true, heard: checked.resolveAll(received).map(normal), read: [] };
        steps.push(this.add({ parent, time, effect: { equal }, sends: message, flow }));
        continue;
      }
      received.push(message);
      const guards = protocol.actions[action].guards.map((guard) => this.guarded(guard, role, values, time!));
      const step = this.add({ parent, time, effect: guards.reduce(both, { needs: [message], equal }) });
      steps.push(step);
      this.accepted.set(
        step,
        unseen.map((number) => [instance(role.self), instance(number)]),
      );
    }
    this.all.push({ role, position, values, steps, instance });
  }

  /** A role answers at the time at which it receives. */
  private timesOf({ steps }: Role): (Term | undefined)[] {
    const times: (Term | undefined)[] = [];
    for (const [index, { kind }] of isTimed(this.protocol) ? steps.entries() : [])
      times.push(kind === "send" && steps[index - 1]?.kind === "receive" ? times[index - 1] : this.newVariable());
    return times;
  }

  private guarded(
    { terms: written, constant, relation }: Guard,
    role: Role,
    values: readonly Term[],
    now: Term,
  ): Effect {
    const equal: TermPair[] = [];
    const terms = written.map(([coefficient, name]): [bigint, Term] => {
      if (name === NOW) return [coefficient, now];
      const stamp = this.newVariable();
      equal.push([values[role.variables.findIndex((it) => it.name === name)], apply(this.sorts.time, [stamp])]);
      return [coefficient, stamp];
    });
    const inequalities: Inequality[] = [{ terms, constant, isStrict: relation === ">" }];
    if (relation === "=")
      inequalities.push({ terms: terms.map(([coefficient, value]) => [-coefficient, value]), constant: -constant });
    return { equal, inequalities };
  }

  add(step: Omit<Step, "id">): Step {
    this.steps.push({ id: this.steps.length, ...step });
    return this.steps.at(-1)!;
  }
}
