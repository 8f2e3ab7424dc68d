/*
 * What all translations share. Each send of a role is a clause from all that the role has received before it, and each
 * claim a clause from that and the secret to `Leak`. They differ in what stands for agents, types and fresh values.
 */
import { normalise } from "../../../algebra/protocol-theories.js";
import { type ClauseHeading, ClauseWriter } from "../../../attacker/clause-writer.js";
import type { Encoding } from "../../../attacker/encoding.js";
import { addGuessable } from "../../../attacker/guessing-clauses.js";
import { addIntruder, type Vocabulary } from "../../../attacker/intruder-clauses.js";
import { checkpoint } from "../../../base/limits.js";
import { fieldsOf } from "../../../logic/print.js";
import type { Problem, Query } from "../../../logic/problem.js";
import { substitute, substituteAll } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { apply, type Term } from "../../../logic/term.js";
import { AGENT, type Claim, type Protocol, type Role, termsOf } from "../../../model/protocol.js";

export interface Abstraction {
  /** Certificates name it, so a name keeps its meaning. */
  readonly name: string;
  readonly summary: string;
  /**
   * `merged`: one constant stands for the honest agents that the protocol does not name. `named`: those of the attacked
   * session have constants of their own, so that `where` applies to them. Both copy a role for each choice of agents.
   */
  readonly agents: "merged" | "named" | "variables";
  /** Whether a fresh value is a function of its session, and not only of the session's agents. */
  readonly separatesSessions?: boolean;
  /** Which fresh values are functions of their session's earlier inputs too. `agreed`: see `needsInputs`. */
  readonly inputs: "none" | "agreed" | "all";
  /** Whether a value bears no tag, so that any message passes for a number or a key. */
  readonly ignoresTypes?: boolean;
  /** Whether the clauses say that each step of a session receives only one message. */
  readonly isPrecise?: boolean;
}

/** A role with an encoded term for each of its variables. Those that are no agents are still open. */
export interface RoleCopy extends Pick<ClauseHeading, "names" | "types" | "choices"> {
  readonly role: Role;
  readonly values: readonly Term[];
}

/** Encodes a role's terms as they are at one point of a session. */
export type Valuation = (term: Term) => Term;

/** The positions of the goals that a translation's queries stand for. */
export function secrecyGoals({ goals }: Protocol): number[] {
  return goals.flatMap(({ secrecy }, goal) => (secrecy ? goal : []));
}

/**
 * Inputs nest without end where one role's reply passes for a request. Yet they are what ties a value to the challenge
 * of one session, if a receiver that adds nothing fresh of its own is to accept the value only once.
 */
function needsInputs({ goals, roles }: Protocol, name: string): boolean {
  return roles.some(({ commits, variables }) =>
    commits.some(({ goal, terms }) => {
      const agreed = variablesOf(terms).map((index) => variables[index]);
      const isFresh = agreed.some(({ origin }) => origin === "fresh");
      return goals[goal].agreement?.isInjective && !isFresh && agreed.some((value) => value.name === name);
    }),
  );
}

export abstract class Translation implements Vocabulary {
  abstract readonly agents: readonly Term[];
  protected readonly writer: ClauseWriter;
  /** For each copy, by the number of checks made. */
  private readonly valuations = new WeakMap<RoleCopy, Valuation[]>();

  constructor(
    protected readonly protocol: Protocol,
    protected readonly abstraction: Abstraction,
    readonly encoding: Encoding,
  ) {
    this.writer = new ClauseWriter(encoding.signature);
  }

  abstract forAllAgents(term: Term): Term[];
  abstract addValues(addOwn: (value: Term) => void, occurring: ReadonlySet<Term>): void;
  protected abstract addRole(role: Role): void;
  /** What stands for the role's fresh variable at that index, given what it may depend on. */
  protected abstract freshValue(role: Role, index: number, args: readonly Term[]): Term;

  problem(): Problem {
    const { protocol, encoding, writer } = this;
    for (const role of protocol.roles) this.addRole(role);
    addIntruder(protocol, this, writer);
    const queries = secrecyGoals(protocol).map((goal): Query => {
      const { text, span } = protocol.goals[goal];
      return { label: `goal${goal + 1}`, text, span, variables: [], atoms: [this.leak(goal)] };
    });
    return { signature: encoding.signature, clauses: writer.clauses, equations: writer.equations, queries };
  }

  /** What else is true of a session that has taken so many steps. */
  protected conditions(_copy: RoleCopy, _steps: number): Term[] {
    return [];
  }

  protected addSends(copy: RoleCopy): void {
    const { protocol, writer } = this;
    copy.role.steps.forEach(({ kind, action, message }, step) => {
      if (kind !== "send") return;
      const at = this.valuation(copy, step + 1);
      const heading = this.heading(copy, step + 1, `sends_${action + 1}`, protocol.actions[action].span);
      writer.add(this.received(copy, step + 1), writer.knows(at(message)), heading);
    });
    for (const { goal, steps, secret } of copy.role.claims.filter(({ isGuessable }) => isGuessable)) {
      const heading = this.heading(copy, steps, "guessable", protocol.goals[goal].span);
      for (const field of fieldsOf(secret))
        addGuessable(protocol, writer, this.received(copy, steps), this.valuation(copy, steps)(field), heading);
    }
  }

  /** The copy must take the claim's peers to be honest. */
  protected addClaim(copy: RoleCopy, { goal, steps, secret }: Claim): void {
    const heading = this.heading(copy, steps, `goal${goal + 1}`, this.protocol.goals[goal].span);
    this.writer.add([...this.received(copy, steps), this.valuation(copy, steps)(secret)], this.leak(goal), heading);
  }

  protected received(copy: RoleCopy, steps: number): Term[] {
    const at = this.valuation(copy, steps);
    return copy.role.steps.slice(0, steps).flatMap(({ kind, message }) => (kind === "receive" ? at(message) : []));
  }

  protected heading(copy: RoleCopy, steps: number, name: string, span: Protocol["span"]): ClauseHeading {
    const { role, names, types, choices } = copy;
    const provenance = { kind: "role", role: role.name } as const;
    const conditions = this.conditions(copy, steps);
    return { label: `role_${role.name}_${name}`, provenance, span, names, types, choices, conditions };
  }

  /** A check that comes late must not restrict the steps before it, so terms depend on the steps taken. */
  protected valuation(copy: RoleCopy, steps: number): Valuation {
    const made = copy.role.steps.slice(0, steps).filter(({ checks }) => checks.length > 0).length;
    const known = this.valuations.get(copy) ?? [];
    this.valuations.set(copy, known);
    known[made] ??= this.valuationOf(this.withFreshValues(copy, this.checked(copy, steps)));
    return known[made];
  }

  private valuationOf(values: readonly Term[]): Valuation {
    const { theories } = this.protocol;
    const encoded = new Map<Term, Term>();
    return (term) => {
      checkpoint();
      if (!encoded.has(term)) encoded.set(term, normalise(this.encoding.encode(term, values), theories));
      return encoded.get(term)!;
    };
  }

  /** The copy's values, with the forms that its first steps demand. To leave out a check of an agent only adds runs. */
  private checked({ role, values }: RoleCopy, steps: number): readonly Term[] {
    const checks = role.steps.slice(0, steps).flatMap((step) => step.checks);
    return checks.reduce((terms, [blank, form]) => {
      if (role.variables[blank.variable].type === AGENT) return terms;
      const filling: Term[] = [];
      filling[blank.variable] = this.encoding.encode(form, values);
      return substituteAll(terms, filling);
    }, values);
  }

  /** Inputs are older than the value that depends on them, so its image is well defined. */
  private withFreshValues(copy: RoleCopy, values: readonly Term[]): Term[] {
    const { role } = copy;
    const { variables } = role;
    const final = this.checked(copy, role.steps.length);
    const agents = copy.values.filter((_, index) => variables[index].type === AGENT);
    const fresh: Term[] = [];
    const met = new Set<number>();
    // An input that is later compared with a newer fresh value would make that value part of itself.
    const isOlder = (index: number): boolean => variables[index].origin !== "fresh" || met.has(index);
    const isInput = (index: number): boolean =>
      variables[index].origin === "received" &&
      variables[index].type !== AGENT &&
      variablesOf([final[index]]).every(isOlder);
    for (const step of role.steps) {
      checkpoint(met.size);
      const inputs = this.abstraction.inputs === "none" ? [] : [...met].filter(isInput);
      const args = (index: number): Term[] =>
        this.abstraction.inputs === "agreed" && !needsInputs(this.protocol, variables[index].name)
          ? agents
          : [...agents, ...inputs.map((input) => substitute(values[input], fresh))];
      for (const index of variablesOf(termsOf(step))) {
        if (variables[index].origin === "fresh") fresh[index] ??= this.freshValue(role, index, args(index));
        met.add(index);
      }
    }
    return substituteAll(values, fresh);
  }

  protected leak(goal: number): Term {
    return apply(this.encoding.signature.predicate(`Leak${goal + 1}`, 0), []);
  }
}
