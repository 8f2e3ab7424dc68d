/* From a solution to a run: name what is still open, and spell out the intruder's deductions. */
import { forAllAgents, inverse } from "../../../algebra/messages.js";
import { normalise } from "../../../algebra/protocol-theories.js";
import { Deduction, type Recipe } from "../../../attacker/deduction.js";
import type { Solution } from "../../../attacker/solver/solution.js";
import type { Inference, Run } from "../../../evidence/run.js";
import { TermTableWriter } from "../../../evidence/term-table.js";
import { fieldsOf } from "../../../logic/print.js";
import { substitute } from "../../../logic/substitution.js";
import { subterms } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";
import { narratedTerms } from "../../../model/protocol-algebra.js";
import { INTRUDER, isTime, isTimed, type Property, type Protocol } from "../../../model/protocol.js";
import { nameVariables } from "./names.js";
import type { Session, Sessions } from "./sessions.js";

/** Nothing if ground deduction cannot confirm what the solver assumed. */
export function concreteRun(
  program: Sessions,
  solution: Solution,
  { goal, kind }: Property,
  victims: readonly Session[],
): Run | undefined {
  const { protocol, sorts } = program;
  const owners = new Map(program.all.flatMap((session) => session.steps.map((step) => [step, session])));
  const turns = solution.steps.filter((step) => step.parent && owners.has(step));
  const started = [...new Set([...turns, ...solution.steps].flatMap((step) => owners.get(step) ?? []))];
  const { names, agents } = nameVariables(program, started, solution);
  const numberOf = (position: string): number => started.indexOf(program.all[Number(position)]) + 1;
  const leaf = ({ variable, symbol }: Term): string =>
    variable >= 0
      ? (names.get(variable) ?? "X#i")
      : symbol.name.replace(/#(\d+)$/, (_, position) => `#${numberOf(position)}`);
  const normal = (term: Term): Term => normalise(term, protocol.theories);
  const decode = (term: Term): Term => normal(sorts.decode(solution.value(term), leaf));
  const sessions = started.map(({ role, values }) => ({ role, values: values.map(decode), taken: 0 }));

  const guessable = (): Term[] =>
    sessions.flatMap(({ role, values, taken }) =>
      role.claims
        .filter(({ isGuessable, steps }) => isGuessable && steps <= taken)
        .flatMap(({ secret }) => fieldsOf(normal(substitute(secret, values)))),
    );
  const log = new Log(new Deduction(protocol.theories, guessable));
  for (const known of initialKnowledge(
    protocol,
    agents,
    sessions.flatMap(({ values }) => values),
  ))
    log.deduction.add(normal(known), "initial");
  for (const turn of turns) {
    const position = started.indexOf(owners.get(turn)!);
    const session = sessions[position];
    const step = session.role.steps[session.taken++];
    const message = normal(substitute(step.message, session.values));
    if (step.kind === "send") log.deduction.add(message, "seen");
    else if (!log.deduce(message)) return undefined;
    log.steps.push(position);
  }

  // Of two sessions that accept the same, the later is the victim.
  const [victim = 0, earlier] = victims
    .map((session) => started.indexOf(session))
    .sort((left, right) => log.steps.lastIndexOf(right) - log.steps.lastIndexOf(left));
  const claim = sessions[victim].role.claims.find((candidate) => candidate.goal === goal);
  const secrets = kind === "secrecy" ? [normal(substitute(claim!.secret, sessions[victim].values))] : [];
  const opened = protocol.goals[goal].keys?.kind === "cycles" ? solution.deductions.map(decode) : [];
  if (![...secrets, ...opened].every((message) => log.deduce(message))) return undefined;
  const { table, steps } = log;
  return {
    kind: "run",
    terms: table.rows,
    agents,
    sessions: sessions.map(({ role, values }) => ({ role: role.name, values: table.addAll(values) })),
    steps,
    victim,
    ...(kind !== "secrecy" && { breaks: kind }),
    ...(kind === "uniqueness" && { earlier }),
    ...(kind === "keys" && { keys: table.addAll(solution.withheld.map(decode)) }),
    ...(isTimed(protocol) && { times: turns.map(({ time }) => solution.value(time!).symbol.name.slice(1)) }),
  };
}

/** As much of what the intruder starts with as a run with these agents and values can use. */
function initialKnowledge(protocol: Protocol, agents: readonly string[], values: readonly Term[]): Term[] {
  const { signature } = protocol;
  const everyone = [...[INTRUDER, ...agents].map((name) => signature.constant(name)), ...protocol.fixedAgents];
  const parts = [...subterms([...values, ...narratedTerms(protocol)])];
  const own = [signature.constant("X#i"), ...parts.filter(({ symbol }) => /#i\d*$/.test(symbol.name))];
  return [
    ...everyone,
    ...protocol.intruderKnowledge.flatMap((known) => forAllAgents(known, everyone)),
    ...parts.filter((part) => isTime(protocol, part)),
    ...own,
    ...own.map((key) => inverse(signature, key)),
  ];
}

/** The steps of a run, as they are written down. */
class Log {
  readonly table = new TermTableWriter();
  readonly steps: (number | Inference)[] = [];
  private readonly told = new Set<Term>();

  constructor(readonly deduction: Deduction) {}

  /** Adds the inferences that give the intruder the message. False if there are none. */
  deduce(message: Term): boolean {
    const recipe = this.deduction.recipeFor(message);
    if (recipe) this.tell(recipe);
    return !!recipe;
  }

  private tell({ rule, message, from }: Recipe): void {
    const { table, told } = this;
    if (rule === "seen" || told.has(message)) return;
    for (const premise of from) this.tell(premise);
    // The checker lets the intruder apply a function that it was sent only once it has been shown to have it.
    const name =
      rule === "build" ? this.deduction.build(message.symbol.signature.constant(message.symbol.name)) : undefined;
    if (name && name.rule !== "initial") this.tell(name);
    told.add(message);
    this.steps.push({ rule, message: table.add(message), from: table.addAll(from.map((premise) => premise.message)) });
  }
}
