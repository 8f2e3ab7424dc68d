/*
 * Replays a run against the roles. All values are given, so nothing is searched for or unified: messages are compared.
 */
import type { Inference, Run } from "../evidence/run.js";
import type { Term } from "../logic/term.js";
import type { Protocol, Role } from "../model/protocol.js";
import { Intruder, Messages } from "./intruder.js";
import type { Node } from "./terms.js";
import { list, pick, record, refuse, type Untrusted, within } from "./untrusted.js";

interface Session {
  readonly role: Role;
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

  const start = (entry: unknown, position: number): Session => {
    const fields = record<Run["sessions"][0]>(entry, "a session");
    const role = protocol.roles.find(({ name }) => name === fields.role) ?? refuse("the protocol has no such role");
    const values = list(fields.values, "the values").map((row) => pick(table, row, "a value"));
    if (values.length !== role.variables.length) refuse(`role ${role.name} has ${role.variables.length} variables`);
    role.variables.forEach(({ name, type, origin }, index) => {
      if (origin === "fresh" && values[index] !== messages.constant(`${name}#${position + 1}`))
        refuse(`${name} is not fresh`);
      const fits = type === "Agent" ? agents.includes(values[index]) : !type || hasType(protocol, values[index], type);
      if (!fits) refuse(`${name} is no ${type}`);
    });
    const valueOf = (term: Term): Node => messages.instance(term, values);
    if (valueOf(role.self) === self) refuse("the intruder is no honest agent");
    if (role.differences.some(([left, right]) => valueOf(left) === valueOf(right)))
      refuse("its agents do not meet the protocol's `where`");
    return { role, valueOf, taken: 0 };
  };
  const sessions = list(run.sessions, "the sessions").map((entry, i) =>
    within(
      () => `session ${i + 1}`,
      () => start(entry, i),
    ),
  );

  const intruder = new Intruder(protocol, messages, agents);
  const perform = (step: unknown): void => {
    if (typeof step !== "number") return intruder.infer(record<Inference>(step, "a step"), table);
    const session = pick(sessions, step, "the session");
    const { kind, message, checks } = session.role.steps[session.taken++] ?? refuse("the session has ended");
    if (kind === "send") intruder.known.add(session.valueOf(message));
    else if (!intruder.known.has(session.valueOf(message)))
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

  const { role, valueOf, taken } = pick(sessions, run.victim, "the victim");
  const claim =
    role.claims.find((candidate) => candidate.goal === goal) ?? refuse("the victim's role has no part in the goal");
  if (taken < claim.steps) refuse("the victim has not got far enough to rely on the secret");
  if (claim.peers.some((peer) => valueOf(peer) === self)) refuse("the victim shares the secret with the intruder");
  if (!intruder.known.has(valueOf(claim.secret))) refuse("the intruder does not have the secret");
}

/** Only atoms have types. A session's fresh value of an undeclared name passes for any but an agent. */
function hasType({ types }: Protocol, { head, args }: Node, type: string): boolean {
  const [, name, maker] = /^function (\w+)(#\w+)?$/.exec(head) ?? [];
  return args.length === 0 && name !== undefined && (types.get(name) ?? (maker && maker !== "#i" && type)) === type;
}
