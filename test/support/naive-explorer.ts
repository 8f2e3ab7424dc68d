/*
 * The semantics of the random processes without `exp`, written as plainly as it can be and with no code from src/.
 * The attacker draws its messages from a finite stock, so an attack that is found is real, and some are not found.
 */
import { term } from "./random-processes.js";

const PUBLIC = ["a", "b", "g", "@1"].map((name) => term(name));

export function start({ process, isPassive }) {
  const threads = settled(process, {}, 0);
  return { threads, isPassive, known: PUBLIC, table: [], trace: [], phase: 0, sessions: 0 };
}

/** The names of the queries that some run within the limits violates. */
export function explore(model, maxStates) {
  const violated = new Set();
  const seen = new Set();
  const queue = [start(model)];
  for (const state of queue) {
    for (const name of violations(state)) violated.add(name);
    if (queue.length > maxStates) continue;
    for (const move of moves(state, (thread) => stock(state, thread))) {
      if (move.thread?.step.kind === "copy" && move.thread.copies === 2) continue;
      const next = hurried(move.state);
      const key = JSON.stringify([
        next.threads.map(({ step, scope }) => [step.line, Object.values(scope).map(({ text }) => text)]),
        next.trace.map(({ text }) => text),
        next.known.length,
        next.phase,
      ]);
      if (!seen.has(key)) queue.push(next);
      seen.add(key);
    }
  }
  return violated;
}

/** Takes the steps that only give the attacker more. */
function hurried(state) {
  const isGift = ({ step }) =>
    (step.kind === "out" && step.channel === "c" && !state.isPassive) || step.kind === "event";
  const thread = state.threads.find(isGift);
  return thread ? hurried(moves(state, () => []).find((move) => move.thread === thread).state) : state;
}

/** Every next step. `messages` gives what the attacker tries to send to a thread. */
export function moves(state, messages) {
  const found = [];
  const after = (gone, come, change = {}) => ({
    ...state,
    ...change,
    threads: [...state.threads.filter((each) => !gone.includes(each)), ...come],
  });
  for (const thread of state.threads) {
    const { step, scope, session } = thread;
    const go = (next = step.next, inner = scope) => settled(next, inner, session);
    const add = (come, change, more = {}) =>
      found.push({ thread, ...more, state: after([thread, more.receiver], come, change) });
    const value = step.value && evaluate(step.value, scope);
    if (step.kind === "copy") {
      const sessions = state.sessions + 1;
      add([{ ...thread, copies: thread.copies + 1 }, ...settled(step.next, scope, sessions)], { sessions });
    }
    if (step.kind === "event") add(go(), { trace: [...state.trace, value] });
    if (step.kind === "insert") add(go(), { table: [...state.table, value] });
    if (step.kind === "get") {
      const entries = state.table.filter((entry) => match(step.pattern, entry, scope));
      for (const entry of entries) add(go(step.next, match(step.pattern, entry, scope)), {}, { message: entry });
      if (entries.length === 0) add(settled(step.otherwise, scope, session));
    }
    if (step.kind === "out") {
      const change = step.channel === "c" ? hearing(state, value) : {};
      if (step.channel === "c") add(go(), change, { message: value });
      for (const receiver of state.threads.filter(
        (other) => other.step.kind === "in" && other.step.channel === step.channel,
      ))
        add([...go(), ...received(receiver, value)], change, { message: value, receiver });
    }
    if (step.kind === "in" && step.channel === "c" && !state.isPassive)
      for (const message of messages(thread))
        if (derives(state.known, message)) add(received(thread, message), {}, { message });
  }
  const waiting = state.threads.filter(({ step }) => step.kind === "phase");
  const threads = waiting.flatMap(({ step, scope, session }) => settled(step.next, scope, session));
  return waiting.length > 0 ? [...found, { state: { ...state, threads, phase: 1 } }] : found;
}

export function violations({ trace }) {
  const before = (time, head) => trace.slice(0, time).filter((event) => event.head === head);
  const ends = [...trace.entries()].filter(([, { head }]) => head === "fin");
  const count = (time, head, { args }) =>
    before(time + 1, head).filter(({ text }) => text === term(head, ...args).text).length;
  const isOrdered = (time, { args: [, y] }) =>
    trace.some(
      (event, i) =>
        i < time && event.text === `mid(${y.text})` && before(i, "beg").some(({ args }) => args[1].text === y.text),
    );
  const leak = trace.findIndex(({ head }) => head === "leak");
  const verdicts = {
    secrecy: leak >= 0,
    reachability: ends.length > 0,
    agreement: ends.some(([time, end]) => count(time, "beg", end) === 0),
    injective: ends.some(([time, end]) => count(time, "beg", end) < count(time, "fin", end)),
    nested: ends.some(([time, end]) => !isOrdered(time, end)),
    leak: leak >= 0 && before(leak, "beg").length === 0,
  };
  return Object.keys(verdicts).filter((name) => verdicts[name]);
}

/** Runs the steps that nobody sees. */
function settled(step, scope, session) {
  const go = (next, inner = scope) => settled(next, inner, session);
  switch (step?.kind ?? "nil") {
    case "nil":
      return [];
    case "parallel":
      return step.branches.flatMap((branch) => go(branch));
    case "new":
      return go(step.next, { ...scope, [step.name]: term(`${step.name}#${session}`) });
    case "if":
      return go(evaluate(step.value, scope).text === evaluate(step.other, scope).text ? step.next : step.otherwise);
    case "let": {
      const value = evaluate(step.value, scope);
      const inner = value && match(step.pattern, value, scope);
      return inner ? go(step.next, inner) : go(step.otherwise);
    }
    default:
      return [{ step, scope, session, copies: 0 }];
  }
}

function received({ step, scope, session }, message) {
  const inner = match(step.pattern, message, scope);
  return inner ? settled(step.next, inner, session) : [];
}

function evaluate({ head, args }, scope) {
  const values = args.map((arg) => evaluate(arg, scope));
  if (head !== "dec") return scope[head] ?? term(head, ...values);
  return values[0].head === "enc" && values[0].args[1].text === values[1].text ? values[0].args[0] : undefined;
}

function match({ head, args }, message, scope) {
  if (head === "=") return evaluate(args[0], scope).text === message.text ? scope : undefined;
  if (head !== "pair") return { ...scope, [head.slice(1)]: message };
  const inner = message.head === "pair" && match(args[0], message.args[0], scope);
  return inner && match(args[1], message.args[1], inner);
}

/** The trace notes the moment at which the secret gets out. */
function hearing({ known: old, trace }, message) {
  const known = new Map([...old, message].map((each) => [each.text, each]));
  for (let size = 0; size < known.size;) {
    size = known.size;
    for (const { head, args } of known.values()) {
      const parts = head === "pair" ? args : head === "enc" && derives([...known.values()], args[1]) ? [args[0]] : [];
      for (const part of parts) known.set(part.text, part);
    }
  }
  return {
    known: [...known.values()],
    trace: known.has("s") && !derives(old, term("s")) ? [...trace, term("leak")] : trace,
  };
}

function derives(known, { head, args, text }) {
  if (head.startsWith("@") || known.some((each) => each.text === text)) return true;
  return ["pair", "enc", "h", "exp"].includes(head) && args.every((arg) => derives(known, arg));
}

/** What it knows, put into the shape of the pattern. It drops what would stop the thread at once. */
function stock({ known }, thread) {
  const fill = ({ head, args }) => {
    if (head === "=") return [evaluate(args[0], thread.scope)];
    if (head !== "pair") return known.filter(({ text }) => text !== "g");
    return fill(args[0]).flatMap((left) => fill(args[1]).map((right) => term("pair", left, right)));
  };
  return fill(thread.step.pattern)
    .filter((message) => received(thread, message).length > 0)
    .slice(-12);
}
