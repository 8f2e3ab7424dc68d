/*
 * Replays a run against the roles. All values are given, so nothing is searched for or unified: messages are compared.
 */
import type { Inference, Run } from "../evidence/run.js";
import type { Term } from "../logic/term.js";
import type { Protocol, Role } from "../model/protocol.js";
import { hasField, Intruder, Messages } from "./intruder.js";
import { checkKeys } from "./key-cycles.js";
import type { Node } from "./terms.js";
import { Clock, timeIn } from "./time.js";
import { list, pick, record, refuse, type Untrusted, within } from "./untrusted.js";

interface Session {
  readonly role: Role;
  readonly values: readonly Node[];
  readonly valueOf: (term: Term) => Node;
  taken: number;
}

export function checkRun(protocol: Protocol, goal: number, run: Untrusted<Run>): void {
  const messages = new Messages(protocol.theories.includes("ecb"));
  const table = messages.readTable(run.terms);
  const strangers = list(run.agents, "the agents").map((name) => {
    const isNew = typeof name === "string" && /^[a-z]\w*$/.test(name) && !protocol.names.has(name) && name !== "i";
    return isNew
      ? messages.constant(name)
      : refuse("an agent must have a name in small letters that the protocol does not use");
  });
  const self = messages.constant("i");
  const agents = [self, ...strangers, ...protocol.fixedAgents.map((agent) => messages.instance(agent, []))];
  // A secret that is out stays so if stamps are equal, so without guards its run may give them names instead of times.
  const usesStamps = run.breaks === "freshness" || (run.breaks !== undefined && protocol.times.size > 0);
  const mayLackTimes = !usesStamps && protocol.actions.every(({ guards }) => guards.length === 0);
  const clock = run.times === undefined && mayLackTimes ? undefined : new Clock(protocol, run.times);

  const start = (entry: unknown, position: number): Session => {
    const fields = record<Run["sessions"][0]>(entry, "a session");
    const role = protocol.roles.find(({ name }) => name === fields.role) ?? refuse("the protocol has no such role");
    const values = list(fields.values, "the values").map((row) => pick(table, row, "a value"));
    if (values.length !== role.variables.length) refuse(`role ${role.name} has ${role.variables.length} variables`);
    role.variables.forEach(({ name, type, origin }, index) => {
      const isStamp = !!clock && (origin === "fresh" ? protocol.times.has(name) : type === "Timestamp");
      if (isStamp && !timeIn(values[index]) && !protocol.times.has(values[index].head.slice("function ".length)))
        refuse(`${name} is no time`);
      if (isStamp) return;
      if (origin === "fresh" && values[index] !== messages.constant(`${name}#${position + 1}`))
        refuse(`${name} is not fresh`);
      const fits = type === "Agent" ? agents.includes(values[index]) : !type || hasType(protocol, values[index], type);
      if (!fits) refuse(`${name} is no ${type}`);
    });
    const valueOf = (term: Term): Node => messages.instance(term, values);
    if (valueOf(role.self) === self) refuse("the intruder is no honest agent");
    if (role.differences.some(([left, right]) => valueOf(left) === valueOf(right)))
      refuse("its agents do not meet the protocol's `where`");
    return { role, values, valueOf, taken: 0 };
  };
  const sessions = list(run.sessions, "the sessions").map((entry, i) =>
    within(
      () => `session ${i + 1}`,
      () => start(entry, i),
    ),
  );

  const intruder = new Intruder(protocol, messages, agents);
  const seen = new Set<string>();
  const sent: Node[] = [];
  const isGuessable = (value: Node): boolean =>
    sessions.some(({ role, valueOf, taken }) =>
      role.claims.some((claim) => claim.isGuessable && claim.steps <= taken && hasField(valueOf(claim.secret), value)),
    );
  const perform = (step: unknown): void => {
    if (typeof step !== "number") return intruder.infer(record<Inference>(step, "a step"), table, isGuessable);
    const session = pick(sessions, step, "the session");
    const { kind, message, checks, unseen } = session.role.steps[session.taken++] ?? refuse("the session has ended");
    const numbers = unseen.map((number) => `${session.valueOf(session.role.self).id} ${session.valueOf(number).id}`);
    if (numbers.some((number) => seen.has(number))) refuse("the receiver has seen that sequence number before");
    for (const number of numbers) seen.add(number);
    clock?.tick(session);
    if (kind === "send") {
      sent.push(session.valueOf(message));
      intruder.known.add(sent.at(-1)!);
    } else if (!intruder.known.has(session.valueOf(message)))
      refuse("the intruder does not have the message that is received");
    if (checks.some(([part, form]) => session.valueOf(part) !== session.valueOf(form)))
      refuse("the receiver's check of an earlier message fails");
  };
  list(run.steps, "the steps").forEach((step, i) =>
    within(
      () => `step ${i + 1}`,
      () => perform(step),
    ),
  );

  const victim = pick(sessions, run.victim, "the victim");
  if (run.breaks === undefined) return checkLeak(goal, victim, self, intruder.known);
  const { agreement, freshness, keys } = protocol.goals[goal];
  if (run.breaks === "freshness" && freshness) return clock!.checkStale(freshness, victim, self);
  if (run.breaks === "keys" && keys) {
    const named = list(run.keys, "the keys").map((row) => pick(table, row, "a key"));
    return checkKeys(keys, named, { protocol, sessions, sent, intruder, isGuessable });
  }
  const accepted = commitOf(goal, victim);
  if (accepted[0] === self || accepted[0] === accepted[1])
    refuse("the victim takes the sender to be the intruder, or itself");
  const isAccepted = (values: readonly Node[]): boolean => values.every((value, i) => value === accepted[i]);
  if (run.breaks === "agreement" && agreement) {
    const agrees = ({ role, valueOf, taken }: Session): boolean =>
      role.running.some(
        (signal) => signal.goal === goal && signal.steps <= taken && isAccepted(signal.terms.map(valueOf)),
      );
    if (sessions.some(agrees)) refuse("the sender has run with the values that the victim accepts");
  } else if (run.breaks === "uniqueness" && agreement?.isInjective) {
    const earlier = pick(sessions, run.earlier, "the earlier session");
    if (earlier === victim || !isAccepted(commitOf(goal, earlier)))
      refuse("no other session has accepted the same values");
  } else refuse("the goal does not ask for what the run is said to break");
}

function checkLeak(goal: number, { role, valueOf, taken }: Session, intruder: Node, known: ReadonlySet<Node>): void {
  const claim =
    role.claims.find((candidate) => candidate.goal === goal) ?? refuse("the victim's role has no part in the goal");
  if (taken < claim.steps) refuse("the victim has not got far enough to rely on the secret");
  if (claim.peers.some((peer) => valueOf(peer) === intruder)) refuse("the victim shares the secret with the intruder");
  if (!known.has(valueOf(claim.secret))) refuse("the intruder does not have the secret");
}

/** The sender, the receiver and the message that the session has accepted. */
function commitOf(goal: number, { role, valueOf, taken }: Session): Node[] {
  const commit =
    role.commits.find((signal) => signal.goal === goal) ?? refuse("that role authenticates nobody in the goal");
  return taken < commit.steps ? refuse("the session has not finished") : commit.terms.map(valueOf);
}

/** Only atoms have types. A session's fresh value of an undeclared name passes for any but an agent. */
function hasType({ types }: Protocol, { head, args }: Node, type: string): boolean {
  const [, name, maker] = /^function (\w+)(#\w+)?$/.exec(head) ?? [];
  return (
    args.length === 0 && name !== undefined && (types.get(name) ?? (maker && !maker.startsWith("#i") && type)) === type
  );
}
