/* From roles to Horn clauses that cover any number of sessions. docs/protocols.md says why this is sound. */
import { make, normalise } from "../../algebra/messages.js";
import { ClauseWriter } from "../../attacker/clause-writer.js";
import { Encoding } from "../../attacker/encoding.js";
import { addIntruder } from "../../attacker/intruder-clauses.js";
import { fail } from "../../base/diagnostic.js";
import { choices } from "../../base/lists.js";
import type { Problem, Query } from "../../logic/problem.js";
import { substitute, substituteAll, variablesFrom } from "../../logic/substitution.js";
import { variablesOf } from "../../logic/subterms.js";
import { apply, type Term, variable } from "../../logic/term.js";
import { AGENT, INTRUDER, type Protocol, type Role, type RoleVariable, termsOf } from "../../model/protocol.js";

export interface Abstraction {
  /** Certificates name it, so a name keeps its meaning. */
  readonly name: string;
  readonly summary: string;
  /** Whether the agents of the session under attack are told apart from all others, so that `where` bites. */
  readonly namesAgents: boolean;
  /** Whether a fresh value depends on what its session has received, besides the agents. */
  readonly recordsInputs: boolean;
}

const BY_AGENTS = "a fresh value is known by its session's agents";
const BY_INPUTS = `${BY_AGENTS} and earlier inputs`;
const NAMED = "the attacked session's agents are told from all others";
export const COARSE: Abstraction = { name: "coarse", summary: BY_AGENTS, namesAgents: false, recordsInputs: false };
const REFINED: readonly Abstraction[] = [
  { name: "agents", summary: `${BY_AGENTS}, and ${NAMED}`, namesAgents: true, recordsInputs: false },
  { name: "inputs", summary: BY_INPUTS, namesAgents: false, recordsInputs: true },
  { name: "agents-inputs", summary: `${BY_INPUTS}, and ${NAMED}`, namesAgents: true, recordsInputs: true },
];

const MAX_COPIES = 20_000;
const MAX_NAMED_AGENTS = 3;

/** The abstractions worth trying on the protocol, the coarsest first. */
export function abstractionsFor(protocol: Protocol): Abstraction[] {
  const canName = namedAgentCount(protocol) > 0;
  const fits = (abstraction: Abstraction): boolean =>
    (canName || !abstraction.namesAgents) && new Translation(protocol, abstraction).fits();
  return [COARSE, ...REFINED.filter(fits)];
}

/** The clauses, with one query for each secrecy goal. */
export function translate(protocol: Protocol, abstraction: Abstraction): Problem {
  const translation = new Translation(protocol, abstraction);
  if (!translation.fits())
    fail(protocol.span, `a role has too many agents: its clauses would need over ${MAX_COPIES} copies`);
  return translation.problem();
}

/** The translation that a certificate names, with the goal as its one query. */
export function translationOf(protocol: Protocol, name: unknown, goal: number): Problem | undefined {
  const abstraction = abstractionsFor(protocol).find((candidate) => candidate.name === name);
  if (!abstraction || !protocol.goals[goal].secrecy) return undefined;
  const problem = translate(protocol, abstraction);
  return { ...problem, queries: [problem.queries[secrecyGoals(protocol).indexOf(goal)]] };
}

/** The positions of the goals that the translation's queries stand for. */
export function secrecyGoals({ goals }: Protocol): number[] {
  return goals.flatMap(({ secrecy }, goal) => (secrecy ? goal : []));
}

function namedAgentCount({ differences }: Protocol): number {
  const constrained = variablesOf(differences.filter((pair) => pair.every(({ ground }) => !ground)).flat());
  return Math.min(constrained.length, MAX_NAMED_AGENTS);
}

class Translation {
  private readonly encoding: Encoding;
  private readonly writer: ClauseWriter;
  private readonly intruder: Term;
  /** Stands for all honest agents without a name of their own, and so may differ from itself. */
  private readonly crowd: Term;
  private readonly namedCount: number;
  private readonly agents: readonly Term[];
  private readonly freshNames = new Map<string, string>();

  constructor(
    private readonly protocol: Protocol,
    private readonly abstraction: Abstraction,
  ) {
    const encoding = (this.encoding = new Encoding(protocol, false));
    const agent = (stem: string): Term => encoding.signature.constant(encoding.newName(stem));
    this.writer = new ClauseWriter(encoding.signature);
    this.namedCount = abstraction.namesAgents ? namedAgentCount(protocol) : 0;
    const named = [..."abc".slice(0, this.namedCount)].map(agent);
    this.crowd = agent(this.namedCount > 0 ? "other" : "honest");
    this.intruder = encoding.signature.constant(INTRUDER);
    this.agents = [...named, this.crowd, ...protocol.fixedAgents.map((fixed) => encoding.encode(fixed)), this.intruder];
  }

  fits(): boolean {
    const copies = this.protocol.roles.map((role) =>
      this.options(role).reduce((count, { length }) => count * length, 1),
    );
    const instances = this.protocol.intruderKnowledge.map((known) => this.agents.length ** variablesOf([known]).length);
    return Math.max(...copies, ...instances) <= MAX_COPIES;
  }

  problem(): Problem {
    const { protocol, encoding, writer } = this;
    for (const role of protocol.roles) for (const chosen of choices(this.options(role))) this.addSession(role, chosen);
    addIntruder(protocol, encoding, this.agents, writer);
    const queries = secrecyGoals(protocol).map((goal): Query => {
      const { text, span } = protocol.goals[goal];
      return { label: `goal${goal + 1}`, text, span, variables: [], atoms: [this.leak(goal)] };
    });
    return { signature: encoding.signature, clauses: writer.clauses, equations: writer.equations, queries };
  }

  /** For each of the role's variables, what it can be in a copy of the role's clauses. */
  private options({ variables }: Role): Term[][] {
    return variables.map(({ type }, index) => (type === AGENT ? [...this.agents] : [variable(index)]));
  }

  private addSession(role: Role, chosen: readonly Term[]): void {
    const { protocol, writer, intruder, crowd } = this;
    const encode = (term: Term): Term => this.encoding.encode(term, chosen);
    const breaks = ([left, right]: readonly [Term, Term]): boolean =>
      encode(left) === encode(right) && encode(left) !== crowd;
    if (encode(role.self) === intruder || role.differences.some(breaks)) return;

    const names = role.variables.map(({ name }) => name);
    const types = role.variables.map(({ type }) => type);
    const agentChoices = role.variables.flatMap(({ name, type }, index) =>
      type === AGENT ? { name, value: chosen[index] } : [],
    );
    const add = (
      steps: number,
      name: string,
      span: Protocol["span"],
      conclude: (at: (term: Term) => Term) => [Term[], Term],
    ): void => {
      const at = this.valuesAfter(role, steps, chosen);
      const received = role.steps
        .slice(0, steps)
        .filter(({ kind }) => kind === "receive")
        .map(({ message }) => at(message));
      const [more, conclusion] = conclude(at);
      writer.add([...received, ...more], conclusion, {
        label: `role_${role.name}_${name}`,
        provenance: { kind: "role", role: role.name },
        span,
        names,
        types,
        choices: agentChoices,
      });
    };
    role.steps.forEach(({ kind, action, message }, step) => {
      if (kind === "send")
        add(step, `sends_${action + 1}`, protocol.actions[action].span, (at) => [[], writer.knows(at(message))]);
    });

    // Any attack can be renamed so that these agents of the attacked session have names.
    const constrained = variablesOf(role.differences.flat());
    const everyAgent = [
      ...new Set([...constrained, ...role.variables.flatMap(({ type }, index) => (type === AGENT ? index : []))]),
    ];
    if (everyAgent.slice(0, this.namedCount).some((index) => chosen[index] === crowd)) return;
    for (const { goal, steps, secret, peers } of role.claims) {
      if (peers.some((peer) => encode(peer) === intruder)) continue;
      add(steps, `goal${goal + 1}`, protocol.goals[goal].span, (at) => [[at(secret)], this.leak(goal)]);
    }
  }

  /** Encodes the role's terms as they are once so many steps have made their checks. */
  private valuesAfter(role: Role, steps: number, chosen: readonly Term[]): (term: Term) => Term {
    const { encoding } = this;
    const checked = (count: number, values: readonly Term[]): Term[] =>
      role.steps
        .slice(0, count)
        .flatMap(({ checks }) => checks)
        .reduce(
          (terms, [blank, form]) => {
            const filling: Term[] = [];
            filling[blank.variable] = encoding.encode(form, chosen);
            return substituteAll(terms, filling);
          },
          [...values],
        );
    const values = checked(steps, chosen);
    const final = checked(role.steps.length, chosen);
    const agents = chosen.filter((_, index) => role.variables[index].type === AGENT);
    const abstracted: Term[] = [];
    const earlier: number[] = [];
    for (const step of role.steps) {
      // An input that is later compared with a newer fresh value would make that value part of itself.
      const isOlder = (index: number): boolean => role.variables[index].origin !== "fresh" || earlier.includes(index);
      const inputs = earlier.filter(
        (index) =>
          role.variables[index].origin === "received" &&
          !chosen[index].ground &&
          variablesOf([final[index]]).every(isOlder),
      );
      const args = [
        ...agents,
        ...(this.abstraction.recordsInputs ? inputs.map((index) => substitute(values[index], abstracted)) : []),
      ];
      for (const index of variablesOf(termsOf(step), earlier)) {
        if (role.variables[index].origin === "fresh")
          abstracted[index] ??= this.freshValue(role.variables[index], args);
      }
    }
    const complete = substituteAll(values, abstracted);
    return (term) => normalise(encoding.encode(term, complete), this.protocol.theories.includes("ecb"));
  }

  private freshValue(fresh: RoleVariable, args: readonly Term[]): Term {
    const { encoding, writer } = this;
    const { name } = fresh;
    if (!this.freshNames.has(name)) {
      this.freshNames.set(name, encoding.newName(name));
      const value = make(encoding.signature, this.freshNames.get(name)!, ...variablesFrom(0, args.length));
      const origin = { label: "type", span: this.protocol.span, names: [] };
      for (const type of encoding.typesOfFresh(fresh)) writer.add([], writer.hasType(type, value), origin);
    }
    return make(encoding.signature, this.freshNames.get(name)!, ...args);
  }

  private leak(goal: number): Term {
    return apply(this.encoding.signature.predicate(`Leak${goal + 1}`, 0), []);
  }
}
