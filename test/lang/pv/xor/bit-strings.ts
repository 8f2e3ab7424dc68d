/*
 * The random protocols on bit strings, with no code from src/. Xor is the machine's. Every other function is a random
 * oracle, which remembers what it was asked so that pairs and ciphertexts can be opened.
 */
import { createHash } from "node:crypto";

const oracle = (question) => BigInt(`0x${createHash("sha512").update(question).digest("hex")}`);

export class World {
  /** By value: its function and arguments. */
  readonly built = new Map();
  readonly events = [];
  readonly heard = [];
  private names = 0;

  constructor(
    readonly protocol,
    private readonly salt,
  ) {}

  apply(head, args) {
    if (head === "xor") return args.reduce((left, right) => left ^ right, 0n);
    const cipher = this.built.get(args[0]);
    if (head === "dec" && cipher?.head === "enc" && cipher.args[1] === args[1]) return cipher.args[0];
    if (head === "dec" && this.protocol.decrypts !== "always") return undefined;
    const value = oracle(`${this.salt} ${head} ${args.map((arg) => arg.toString(16))}`);
    if (args.length > 0) this.built.set(value, { head, args });
    return value;
  }

  evaluate({ head, args }, scope) {
    return (
      scope[head] ??
      this.apply(
        head,
        args.map((arg) => this.evaluate(arg, scope)),
      )
    );
  }

  /** Takes the thread's next step, and says whether it goes on. */
  step(thread, message?) {
    const { kind, name, second, value: written, other } = thread.steps[thread.at++];
    const { scope } = thread;
    const value = written && this.evaluate(written, scope);
    if (kind === "new") scope[name] = this.apply(`name ${this.names++}`, []);
    if (kind === "in" || kind === "let") scope[name] = kind === "in" ? message : value;
    if (kind === "out") this.heard.push(value);
    if (kind === "beg" || kind === "fin") this.events.push({ kind, value });
    if (kind === "split") {
      if (this.built.get(value)?.head !== "pair") return false;
      [scope[name], scope[second]] = this.built.get(value).args;
    }
    if (other) return (value === this.evaluate(other, scope)) === (kind === "=");
    return kind === "expect" ? value === message : !written || value !== undefined;
  }

  /** The attacker's knowledge: some values, and a test for being a sum of them. */
  knowledge() {
    const [values, rows] = [[], []];
    const rest = (value) => rows.reduce((sofar, row) => ((sofar ^ row) < sofar ? sofar ^ row : sofar), value);
    const has = (value) => rest(value) === 0n;
    const learn = (value) => has(value) || (rows.push(rest(value)) && values.push(value));
    [this.apply("a", []), this.apply("own", []), ...this.heard].forEach(learn);
    for (let size = 0; size < rows.length;) {
      size = rows.length;
      for (const [value, { head, args }] of this.built) {
        if (args.every(has)) learn(value);
        else if (head === "pair" && has(value)) args.forEach(learn);
        else if (head === "enc" && has(value) && has(args[1])) learn(args[0]);
      }
    }
    return { values, has };
  }

  violations(has) {
    const count = (time, kind, value) =>
      this.events.slice(0, time + 1).filter((event) => event.kind === kind && event.value === value).length;
    const ends = [...this.events.entries()].filter(([, { kind }]) => kind === "fin");
    const verdicts = {
      secret: has(this.apply("s", [])),
      key: has(this.apply("k", [])),
      reachability: ends.length > 0,
      agreement: ends.some(([time, { value }]) => count(time, "beg", value) === 0),
      aliveness: ends.length > 0 && this.events[0].kind === "fin",
      injective: ends.some(([time, { value }]) => count(time, "beg", value) < count(time, "fin", value)),
    };
    return Object.keys(verdicts).filter((name) => verdicts[name]);
  }
}

/** The queries that are violated in some of so many random runs, with two sessions of each replicated role. */
export function explore(protocol, runs) {
  const violated = new Set();
  let seed = 1;
  const roll = (sides) => {
    seed = (seed * 48271) % 2147483647;
    return seed % sides;
  };
  for (let run = 0; run < runs; run++) {
    const world = new World(protocol, "");
    let threads = protocol.roles.flatMap(({ steps, isReplicated }) =>
      Array.from({ length: isReplicated ? 2 : 1 }, () => ({ steps, at: 0, scope: {} })),
    );
    const kindOf = ({ steps, at }) => steps[at].kind;
    for (let idle = 0; threads.length > 0 && idle < 12;) {
      const ready = threads.filter((thread) => kindOf(thread) !== "phase");
      if (ready.length === 0 || (idle > 5 && ready.length < threads.length)) {
        threads = threads.filter((thread) => !ready.includes(thread) && world.step(thread));
        idle = 0;
        continue;
      }
      const thread = ready.find((each) => !["in", "expect"].includes(kindOf(each))) ?? ready[roll(ready.length)];
      let message;
      if (kindOf(thread) === "expect") {
        message = world.evaluate(thread.steps[thread.at].value, thread.scope);
        if (!world.knowledge().has(message) && ++idle) continue;
      } else if (kindOf(thread) === "in") {
        const { values } = world.knowledge();
        const some = () =>
          world.apply(
            "xor",
            Array.from({ length: [1, 1, 1, 2, 3, 0][roll(6)] }, () => values[roll(values.length)]),
          );
        message = roll(5) > 0 ? some() : world.apply(["pair", "enc"][roll(2)], [some(), some()]);
      }
      if (!world.step(thread, message) || thread.at === thread.steps.length)
        threads = threads.filter((each) => each !== thread);
    }
    for (const name of world.violations(world.knowledge().has)) violated.add(name);
  }
  return violated;
}

/** Follows an attack's steps and recipes, and gives the queries that are then violated. It throws if a step cannot be taken. */
export function replay(protocol, steps, lineOf, salt) {
  const world = new World(protocol, salt);
  const threads = new Map();
  const learnt = [];
  let phase = 0;
  const take = ([point, session], message?) => {
    const line = lineOf(point);
    const role = protocol.roles.find((each) => each.steps.some((step) => step.line === line));
    if (!role) return 0n;
    const key = `${role.steps[0].line} ${role.isReplicated && session}`;
    const thread = threads.get(key) ?? threads.set(key, { steps: role.steps, at: 0, scope: {}, phase: 0 }).get(key);
    for (let step = role.steps[thread.at]; ; step = role.steps[thread.at]) {
      const isSilent = !["in", "expect", "out", "beg", "fin"].includes(step.kind);
      if (step.kind === "phase") thread.phase = 1;
      if (isSilent === (step.line === line) || !world.step(thread, message))
        throw new Error(`stuck at line ${step.line}`);
      if (step.line !== line) continue;
      if (thread.phase !== phase) throw new Error(`line ${line} is in another phase`);
      return step.kind === "out" ? world.heard.at(-1) : undefined;
    }
  };
  const known = (step) =>
    learnt[step] ??
    (() => {
      throw new Error(`step ${step} gave nothing`);
    })();
  const perform = (step) => {
    if (step.kind === "phase") phase = step.phase;
    if (step.kind === "name") return world.apply(`own ${step.number}`, []);
    if (step.kind === "project") return world.built.get(known(step.from)).args[step.index];
    if (["s", "k", "l"].includes(step.name)) throw new Error(`${step.name} is private`);
    if (step.args) return world.apply(step.name === "()" ? "pair" : (step.name ?? "xor"), step.args.map(known));
    if (step.kind === "in") return take(step.at, known(step.message));
    if (!step.at || step.kind === "copy") return undefined;
    const message = take(step.at);
    if (step.kind === "pass") take(step.to, message);
    return message;
  };
  for (const step of steps) learnt.push(perform(step));
  return world.violations((value) => learnt.includes(value));
}
