/*
 * From a solved constraint system to a run: order the steps, choose what is still open, and spell out the deductions.
 */
import { forAllAgents, inverse, normalise } from "../algebra/messages.js";
import { unusedName } from "../base/names.js";
import type { Inference, Run } from "../evidence/run.js";
import { TermTableWriter } from "../evidence/term-table.js";
import { fieldsOf } from "../logic/print.js";
import { substitute } from "../logic/substitution.js";
import { subterms, variablesOf } from "../logic/subterms.js";
import type { Term } from "../logic/term.js";
import { narratedTerms } from "../model/protocol-algebra.js";
import { AGENT, INTRUDER, isTime, type Property } from "../model/protocol.js";
import type { Constraints, System } from "./constraints.js";
import { Deduction, type Recipe } from "./deduction.js";
import { signalsIn } from "./violations.js";

/** Nothing if ground deduction cannot confirm what the solver assumed. */
export function concreteRun(constraints: Constraints, system: System, { goal, kind }: Property): Run | undefined {
  const { protocol, encoding } = constraints;
  const { signature, theories } = protocol;
  const turns = schedule(system, kind === "uniqueness" ? 2 : 1);
  const order = [...new Set([...turns, ...system.sessions.keys()])];
  const signals = kind === "agreement" ? signalsIn(constraints, system, goal) : undefined;
  const { names, agents } = nameVariables(
    constraints,
    system,
    signals ? [...signals.commit, ...signals.running.flat()] : [],
  );
  const leaf = ({ variable, symbol }: Term): string =>
    names[variable] ?? symbol.name.replace(/#(\d+)$/, (_, position) => `#${order.indexOf(Number(position)) + 1}`);
  const normal = (term: Term): Term => normalise(term, theories.includes("ecb"));
  const values = system.sessions.map((session) => session.values.map((value) => normal(encoding.decode(value, leaf))));

  const taken = system.sessions.map(() => 0);
  const guessable = (): Term[] =>
    system.sessions.flatMap(({ role }, position) =>
      role.claims
        .filter(({ isGuessable, steps }) => isGuessable && steps <= taken[position])
        .flatMap(({ secret }) => fieldsOf(normal(substitute(secret, values[position])))),
    );
  const deduction = new Deduction(theories, guessable);
  const everyone = [...[INTRUDER, ...agents].map((name) => signature.constant(name)), ...protocol.fixedAgents];
  const parts = [...subterms([...values.flat(), ...narratedTerms(protocol)])];
  const own = parts.filter(({ symbol }) => /#i\d*$/.test(symbol.name));
  const times = parts.filter((part) => isTime(protocol, part));
  const given = protocol.intruderKnowledge.flatMap((known) => forAllAgents(known, everyone));
  for (const known of [...everyone, ...given, ...times, ...own, ...own.map((key) => inverse(signature, key))])
    deduction.add(normal(known), "initial");

  const table = new TermTableWriter();
  const steps: (number | Inference)[] = [];
  const told = new Set<Term>();
  const tell = ({ rule, message, from }: Recipe): void => {
    if (rule === "seen" || told.has(message)) return;
    from.forEach(tell);
    // The checker lets the intruder apply a function that it was sent only once it has been shown to have it.
    if (rule === "build")
      for (const name of [deduction.build(signature.constant(message.symbol.name))])
        if (name && name.rule !== "initial") tell(name);
    told.add(message);
    steps.push({ rule, message: table.add(message), from: table.addAll(from.map((premise) => premise.message)) });
  };
  const deduce = (message: Term): boolean => {
    const recipe = deduction.recipeFor(message);
    if (recipe) tell(recipe);
    return !!recipe;
  };
  for (const position of turns) {
    const step = system.sessions[position].role.steps[taken[position]++];
    const message = normal(substitute(step.message, values[position]));
    if (step.kind === "send") deduction.add(message, "seen");
    else if (!deduce(message)) return undefined;
    steps.push(order.indexOf(position));
  }
  const claim = system.sessions[0].role.claims.find((candidate) => candidate.goal === goal);
  if (kind === "secrecy" && !deduce(normal(substitute(claim!.secret, values[0])))) return undefined;
  const sessions = order.map((position) => ({
    role: system.sessions[position].role.name,
    values: table.addAll(values[position]),
  }));
  const run: Run = { kind: "run", terms: table.rows, agents, sessions, steps, victim: order.indexOf(0) };
  if (kind === "secrecy") return run;
  if (kind === "agreement") return { ...run, breaks: kind };
  const [earlier, victim] = [order.indexOf(0), order.indexOf(1)].sort(
    (left, right) => steps.lastIndexOf(left) - steps.lastIndexOf(right),
  );
  return { ...run, breaks: kind, earlier, victim };
}

/** The sessions' turns, in an order that the needs allow. A session sends as soon as it can. */
function schedule({ sessions, needs }: System, victims: number): number[] {
  const turns: number[] = [];
  const taken = sessions.map(() => 0);
  const met = new Set<number>();
  const meet = (position: number): void => {
    if (met.has(position)) return;
    met.add(position);
    const { after, source } = needs[position];
    if (source) proceed(...source);
    after.forEach(meet);
  };
  const proceed = (position: number, steps: number): void => {
    const { role, inputs } = sessions[position];
    while (
      taken[position] < steps ||
      (taken[position] < inputs.length && role.steps[taken[position]].kind === "send")
    ) {
      inputs[taken[position]].forEach(meet);
      turns.push(position);
      taken[position]++;
    }
  };
  for (let victim = 0; victim < victims; victim++) proceed(victim, sessions[victim].inputs.length);
  for (const position of needs.keys()) meet(position);
  return turns;
}

/**
 * Open agents are named after their roles and kept apart within a session. Anything else the intruder makes up. The
 * variables in the `distinct` terms all get different names.
 */
function nameVariables(
  { protocol, encoding }: Constraints,
  { sessions, differences }: System,
  distinct: readonly Term[],
): { names: string[]; agents: string[] } {
  const names: string[] = [];
  const agents = new Set<string>();
  const groups = [distinct, ...differences, ...sessions.map(({ values }) => values)].map((terms) => variablesOf(terms));
  const slots = sessions.flatMap(({ role, values }) =>
    values.map((value, index) => ({ value, role, ...role.variables[index] })),
  );
  const rank = ({ name, role, value }: (typeof slots)[0]): number => (name === role.name ? 0 : value.size);
  for (const slot of slots.sort((left, right) => rank(left) - rank(right))) {
    for (const part of [...subterms([slot.value])].reverse()) {
      const type = encoding.typeOf(part);
      const { variable } = type ? part.args[0] : part;
      if (variable < 0 || names[variable]) continue;
      const neighbours = (among: readonly number[][]): string[] =>
        among.filter((group) => group.includes(variable)).flatMap((group) => group.map((other) => names[other]));
      if (type === AGENT) {
        const stem = part === slot.value && slot.type === AGENT ? slot.name.toLowerCase() : "c";
        agents.add((names[variable] = unusedName(stem, new Set([INTRUDER, ...protocol.names, ...neighbours(groups)]))));
      } else {
        const fits = (name: string): boolean => protocol.types.get(name) === type;
        const name = (type ? fits(slot.name) : protocol.types.get(slot.name) !== AGENT)
          ? slot.name
          : protocol.variables.find(fits);
        const others = neighbours(groups.slice(0, 1 + differences.length));
        // The solver's own keys bear the first name of each type.
        const keys =
          others.length > 0 ? [...subterms([...distinct, ...differences.flat()])].map(({ symbol }) => symbol.name) : [];
        names[variable] = unusedName(`${name ?? "X"}#i`, new Set([...others, ...keys]));
      }
    }
  }
  return { names, agents: [...agents] };
}
