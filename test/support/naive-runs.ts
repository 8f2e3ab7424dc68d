/*
 * All runs of a protocol without xor, exp or theories, enumerated over ground messages and whole times. Only the roles
 * come from src/. There are two honest agents besides the fixed ones, and the intruder fills an untyped variable with
 * a message that it holds. So what is found is real, and in small protocols all is found.
 */
import { term } from "./random-processes.js";

const OPERATORS = ["pair", "enc", "aenc"];

/** The positions of the goals that some run breaks; nothing if there are more states than `maxStates`. */
export function brokenGoals(protocol, bound, { horizon = 0, maxStates = 3000 } = {}) {
  const world = new World(protocol, horizon);
  const roles = protocol.roles.flatMap((role) => Array.from({ length: bound(role) }, () => role));
  const sessions = roles.map((role, id) => ({ role, id, values: [], times: [] }));
  const states = [{ sessions, sent: [], now: 0, known: world.analysed(world.initial) }];
  const [seen, broken] = [new Set(), new Set()];
  for (const state of states) {
    if (states.length > maxStates) return undefined;
    for (const goal of protocol.goals.keys()) if (!broken.has(goal) && world.breaks(state, goal)) broken.add(goal);
    for (const next of world.moves(state)) {
      const key = `${next.now}|${next.sessions.map(({ values, times }) => `${values.map(({ text }) => text)}/${times}|`)}`;
      if (!seen.has(key)) states.push(next);
      seen.add(key);
    }
  }
  return broken;
}

function valueOf({ variable, symbol, args }, values) {
  if (variable >= 0) return values[variable];
  const parts = args.map((arg) => valueOf(arg, values));
  return parts.includes(undefined) ? undefined : term(symbol.name, ...parts);
}

const same = (left, right) => left.text === right.text;
const parts = (message) => [message, ...message.args.flatMap(parts)];
const withValue = (values, index, value) => Object.assign([...values], { [index]: value });
const mentions = (pattern, index) => pattern.variable === index || pattern.args.some((arg) => mentions(arg, index));
const firstStep = (role, index) => role.steps.findIndex(({ message }) => mentions(message, index));

/** Each part that is not in a key, with the keys of the symmetric ciphertexts around it. */
function occurrences(message, under = []) {
  const { head, args } = message;
  const inner = head === "enc" || head === "aenc" ? args.slice(0, 1) : args;
  const keys = head === "enc" ? [...under, args[1].text] : under;
  return [{ part: message.text, under }, ...inner.flatMap((arg) => occurrences(arg, keys))];
}

class World {
  constructor(protocol, horizon) {
    this.protocol = protocol;
    this.horizon = horizon;
    const { roles, fixedAgents, variables, types, times, intruderKnowledge } = protocol;
    const strangers = roles.some(({ self }) => self.variable >= 0) ? ["x", "y"] : [];
    this.agents = ["i", ...strangers, ...fixedAgents.map(({ symbol }) => symbol.name)].map((name) => term(name));
    const ownTypes = new Set(variables.map((name) => types.get(name)).filter((type) => !/Agent|Timestamp/.test(type)));
    const own = [...ownTypes].map((type) => term(`${variables.find((name) => types.get(name) === type)}#i`));
    const stamps = times.size > 0 ? Array.from({ length: horizon + 1 }, (_, time) => term(`@${time}`)) : [];
    const forAll = (known, values) => {
      const index = [...variables.keys()].find((it) => !values[it] && mentions(known, it));
      if (index === undefined) return [valueOf(known, values)];
      return this.agents.flatMap((agent) => forAll(known, withValue(values, index, agent)));
    };
    const given = intruderKnowledge.flatMap((known) => forAll(known, []));
    const keys = own
      .filter((key) => this.hasType(key, "PublicKey") || !protocol.isTyped)
      .map((key) => term("inv", key));
    this.initial = [...this.agents, ...own, ...keys, ...stamps, ...given];
  }

  hasType({ head, args }, type) {
    if (!type) return true;
    if (type === "Agent") return this.agents.some((agent) => agent.head === head);
    if (type === "Timestamp" || head.startsWith("@")) return type === "Timestamp" && head.startsWith("@");
    const [name, maker] = head.split("#");
    return args.length === 0 && (this.protocol.types.get(name) ?? (maker && maker !== "i" && type)) === type;
  }

  derives(known, { head, args, text }) {
    if (known.has(text)) return true;
    return args.length > 0 && this.canApply(known, head) && args.every((arg) => this.derives(known, arg));
  }

  canApply(known, head) {
    return OPERATORS.includes(head) || known.has(head);
  }

  analysed(messages) {
    const known = new Map(messages.map((message) => [message.text, message]));
    for (let size = 0; size < known.size;) {
      size = known.size;
      for (const { head, args } of known.values()) {
        const [body, key] = args;
        const opener = head === "enc" ? key : head === "aenc" && (key.head === "inv" ? key.args[0] : term("inv", key));
        for (const part of head === "pair" ? args : opener && this.derives(known, opener) ? [body] : [])
          known.set(part.text, part);
      }
    }
    return known;
  }

  match(role, pattern, message, values) {
    const { variable, symbol, args } = pattern;
    if (variable >= 0 && values[variable]) return same(values[variable], message) ? values : undefined;
    if (variable >= 0)
      return this.hasType(message, role.variables[variable].type) ? withValue(values, variable, message) : undefined;
    if (symbol.name !== message.head || args.length !== message.args.length) return undefined;
    return args.reduce((sofar, arg, i) => sofar && this.match(role, arg, message.args[i], sofar), values);
  }

  /** The values with which the intruder can send the pattern. */
  fills(role, pattern, values, known) {
    const whole = valueOf(pattern, values);
    if (whole) return this.derives(known, whole) ? [values] : [];
    const held = [...known.values()].map((message) => this.match(role, pattern, message, values)).filter(Boolean);
    if (pattern.variable >= 0 || !this.canApply(known, pattern.symbol.name)) return held;
    const fill = (all, arg) => all.flatMap((sofar) => this.fills(role, arg, sofar, known));
    return [...held, ...pattern.args.reduce(fill, [values])];
  }

  starts({ role, values, times }) {
    if (times.length > 0) return [values];
    const choose = (all, { origin }, index) =>
      origin === "parameter" ? all.flatMap((sofar) => this.agents.map((it) => withValue(sofar, index, it))) : all;
    return role.variables
      .reduce(choose, [[]])
      .filter((chosen) => valueOf(role.self, chosen).text !== "i")
      .filter((chosen) => role.differences.every((pair) => !same(...pair.map((side) => valueOf(side, chosen)))));
  }

  *moves(state) {
    const { sessions, sent, known, now } = state;
    if (now < this.horizon) yield { ...state, now: now + 1 };
    for (const session of sessions) {
      const { role, id, times } = session;
      const step = role.steps[times.length];
      if (!step || (sessions[id - 1]?.role === role && sessions[id - 1].times.length === 0)) continue;
      const after = (values) => sessions.with(id, { ...session, values, times: [...times, now] });
      for (let values of this.starts(session)) {
        if (step.kind === "receive") {
          for (const filled of this.fills(role, step.message, values, known)) {
            const check = (sofar, [part, form]) => sofar && this.match(role, form, valueOf(part, sofar), sofar);
            const checked = step.checks.reduce(check, filled);
            if (checked && this.protocol.actions[step.action].guards.every((it) => this.holds(it, role, checked, now)))
              yield { ...state, sessions: after(checked) };
          }
        } else if (role.steps[times.length - 1]?.kind !== "receive" || times.at(-1) === now) {
          for (const [index, { name, origin }] of role.variables.entries()) {
            if (origin === "fresh" && firstStep(role, index) === times.length)
              values = withValue(values, index, term(this.protocol.times.has(name) ? `@${now}` : `${name}#${id}`));
          }
          const message = valueOf(step.message, values);
          yield {
            now,
            sessions: after(values),
            sent: [...sent, message],
            known: this.analysed([...known.values(), message]),
          };
        }
      }
    }
  }

  holds({ terms, constant, relation }, role, values, now) {
    const timeOf = (name) =>
      name === "now"
        ? now
        : Number(/^@(\d+)$/.exec(values[role.variables.findIndex((it) => it.name === name)].text)?.[1]);
    const total = terms.reduce(
      (sum, [coefficient, name]) => sum + Number(coefficient) * timeOf(name),
      Number(constant),
    );
    return relation === ">" ? total > 0 : relation === "=" ? total === 0 : total >= 0;
  }

  breaks(state, goal) {
    const { agreement, freshness, keys } = this.protocol.goals[goal];
    const { sessions, known } = state;
    if (keys) return this.breaksKeys(state, keys);
    if (freshness) return sessions.some((session) => this.isStale(state, session, freshness));
    const reached = (kind) =>
      sessions.flatMap(({ role, values, times }) =>
        role[kind].flatMap((it) =>
          it.goal === goal && times.length >= Math.max(1, it.steps) ? { ...it, values } : [],
        ),
      );
    const isLeaked = ({ secret, peers, values }) =>
      peers.every((peer) => valueOf(peer, values).text !== "i") && this.derives(known, valueOf(secret, values));
    const [running, commits] = ["running", "commits"].map((kind) =>
      reached(kind).map(({ terms, values }) => terms.map((it) => valueOf(it, values).text)),
    );
    const accepted = commits.filter(([sender, receiver]) => sender !== "i" && sender !== receiver).map(String);
    return (
      reached("claims").some(isLeaked) ||
      accepted.some((values) => !running.map(String).includes(values)) ||
      (!!agreement?.isInjective && new Set(accepted).size < accepted.length)
    );
  }

  /** The values that the sessions have by now. */
  slots({ sessions }) {
    return sessions.flatMap(({ role, values, times }) =>
      role.variables.flatMap((it, index) =>
        values[index] ? { ...it, value: values[index], time: times[firstStep(role, index)] } : [],
      ),
    );
  }

  isStale(state, { role, values, times }, { role: receiver, name, limit }) {
    if (role.name !== receiver || times.length < role.steps.length) return false;
    if (role.variables.some(({ type }, index) => type === "Agent" && values[index].text === "i")) return false;
    const held = values[role.variables.findIndex((it) => it.name === name)];
    return !this.slots(state).some(
      (it) => it.origin === "fresh" && same(it.value, held) && times.at(-1) - it.time <= limit,
    );
  }

  breaksKeys(state, { kind, names }) {
    const slots = this.slots(state);
    const keys = [
      ...slots.filter(({ name }) => this.protocol.types.get(name) === "Symmetric_key").map(({ value }) => value),
      ...state.sent.flatMap(parts).flatMap(({ head, args }) => (head === "enc" ? args[1] : [])),
    ];
    const places = state.sent.flatMap((message) => occurrences(message));
    if (kind === "order") {
      const made = slots.filter(
        (it) => it.origin === "fresh" && names.includes(it.name) && !this.derives(state.known, it.value),
      );
      const encrypts = (key, other) =>
        places.some(({ part, under }) => part === other.text && under.includes(key.text));
      return made.some((key) =>
        made.some((other) => names.indexOf(other.name) <= names.indexOf(key.name) && encrypts(key.value, other.value)),
      );
    }
    // Line the hidden keys up for as long as some key may come next.
    let left = keys.filter((key) => !this.derives(state.known, key)).map(({ text }) => text);
    const hidden = left;
    const isCovered = ({ under }) =>
      kind === "cycles"
        ? under.some((key) => hidden.includes(key) && !left.includes(key))
        : !under.some((key) => left.includes(key));
    for (let size = Infinity; left.length < size;) {
      size = left.length;
      left = left.filter((key) => !places.filter(({ part }) => part === key).every(isCovered));
    }
    return left.length > 0;
  }
}
