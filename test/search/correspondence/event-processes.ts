/* Random processes that pass values through tables, random correspondences, and both semantics written naively. */
import fc from "fast-check";

const EVENTS = ["e", "f", "g"];

/** `roll(n)` gives numbers below n. */
export function dice(seed) {
  const rolls = fc.sample(fc.noBias(fc.nat(9999)), { seed, numRuns: 997 });
  let next = 0;
  const roll = (sides) => rolls[next++ % rolls.length] % sides;
  return { roll, pick: (items) => items[roll(items.length)] };
}

export function randomThreads({ roll, pick }) {
  return Array.from({ length: 2 + roll(2) }, (_, thread) => {
    const values = ["a"];
    const value = () => (roll(4) > 0 ? values.at(-1) : pick(values));
    const bind = (kind) => ({
      kind,
      table: pick(["t", "u"]),
      name: values[values.push(`v${thread}${values.length}`) - 1],
    });
    const steps = [bind(thread === 0 ? "new" : pick(["get", "get", "get", "in"]))];
    for (let length = 2 + roll(3); length > 0; length--) {
      const kind = pick(["event", "event", "event", "event", "insert", "insert", "get", "test", "copy"]);
      if (kind === "get") steps.push(bind(pick(["get", "new", "in"])));
      else steps.push({ kind, table: pick(["t", "u"]), event: pick(EVENTS), value: value(), equal: roll(2) === 0 });
    }
    if (thread === 0) steps.push({ kind: "insert", table: pick(["t", "u"]), value: value() });
    return roll(4) > 0 ? [{ kind: "copy" }, ...steps] : steps;
  });
}

/** Each event has a time `tN` of its own. The variables of the premises are among x and y. */
export function randomQuery({ roll, pick }) {
  const isInjective = roll(4) === 0;
  let times = 0;
  const event = (args, injective = false) => ({
    kind: "event",
    event: pick(EVENTS),
    arg: pick(args),
    time: times++,
    injective,
  });
  const premises = [event(["x"], isInjective), ...(roll(3) === 0 ? [event(["x", "y"])] : [])];
  const known = premises.map(({ arg }) => arg);
  const args = [...known, ...known, "z"];
  const conjunction = (injective) => {
    const first = event(args, injective);
    const events = [first, ...(roll(3) === 0 ? [event(args)] : [])];
    const form = roll(8);
    if (form === 0) return [{ ...first, inner: event(args) }];
    if (form === 1) return [{ kind: "terms", relation: pick(["=", "<>"]), left: "x", right: pick([...known, "a"]) }];
    const [left, right] = [pick(form === 2 ? premises : events).time, pick([...premises, ...events]).time];
    const order = { kind: "times", relation: pick(["<", "<", "<=", "=", "<>"]), left, right };
    return form === 2
      ? [...(premises.length > 1 && right < 2 ? [] : events), order]
      : form < 5
        ? [...events, order]
        : events;
  };
  return { premises, disjuncts: [conjunction(isInjective), ...(roll(3) === 0 ? [conjunction(false)] : [])] };
}

export function textOf(threads, queries) {
  const step = ({ kind, name, table, event, value, equal }) =>
    ({
      copy: "!",
      new: `new ${name}: bitstring;`,
      in: `in(c, ${name}: bitstring);`,
      get: `get ${table}(${name}) in`,
      insert: `insert ${table}(${value});`,
      event: `event ${event}(${value});`,
      test: `if ${value} ${equal ? "=" : "<>"} a then`,
    })[kind];
  const fact = ({ kind, event, arg, time, injective, inner, relation, left, right }) => {
    if (kind !== "event") return kind === "times" ? `t${left} ${relation} t${right}` : `${left} ${relation} ${right}`;
    const own = `${injective ? "inj-" : ""}event(${event}(${arg}))`;
    return inner ? `(${own} ==> ${fact(inner)})` : `${own}@t${time}`;
  };
  const all = (facts) => facts.map(fact).join(" && ");
  return [
    "free c: channel. free a: bitstring. table t(bitstring). table u(bitstring).",
    ...EVENTS.map((event) => `event ${event}(bitstring).`),
    ...queries.map(
      ({ premises, disjuncts }) =>
        `query x, y, z: bitstring, t0, t1, t2, t3, t4, t5, t6, t7: time; ${all(premises)} ==> ${disjuncts.map((one) => `(${all(one)})`).join(" || ")}.`,
    ),
    `process ${threads.map((steps) => `(${steps.map(step).join(" ")} 0)`).join("\n  | ")}`,
  ].join("\n");
}

/** The events of one run, with a random schedule. */
export function randomTrace(threads, { roll, pick }) {
  const running = threads.map((steps) => ({ steps, scope: { a: "a" } }));
  const tables = { t: [], u: [] };
  const trace = [];
  for (let turn = 0; turn < 70 && trace.length < 9; turn++) {
    const thread = roll(2) === 0 ? running.at(-1) : pick(running);
    const [{ kind, name, table, event, value, equal } = { kind: "nil" }, ...rest] = thread.steps;
    const { scope } = thread;
    if (kind === "copy") running.push({ steps: rest, scope: { ...scope } });
    if (["copy", "nil"].includes(kind) || (kind === "get" && tables[table].length === 0)) continue;
    if (kind === "test" && (scope[value] === "a") !== equal) continue;
    if (name) scope[name] = kind === "new" ? `n${turn}` : pick(kind === "in" ? ["a", "@1", "@2"] : tables[table]);
    if (kind === "insert") tables[table].push(scope[value]);
    if (kind === "event") trace.push({ event, value: scope[value] });
    thread.steps = rest;
  }
  return trace;
}

export function satisfies(trace, { premises, disjuncts }) {
  const COMPARE = { "<": (l, r) => l < r, "<=": (l, r) => l <= r, "=": (l, r) => l === r, "<>": (l, r) => l !== r };
  const solve = ([fact, ...rest], values, latest) => {
    if (!fact) return [values];
    const { kind, relation, left, right, arg, time, inner, injective } = fact;
    if (kind !== "event") return COMPARE[relation](values[left], values[right]) ? solve(rest, values, latest) : [];
    return trace.slice(0, latest + 1).flatMap(({ event, value }, step) => {
      if (event !== fact.event || (values[arg] ?? value) !== value) return [];
      const more = { ...values, [arg]: value, [time]: step, ...(injective && { used: step }) };
      return (inner ? solve([inner], more, step) : [more]).flatMap((extended) => solve(rest, extended, latest));
    });
  };
  // For each instance of the premises: the execution that counts, and the injective events that would do.
  const demands = solve(premises, { a: "a" }, trace.length).map(({ used, ...values }) => {
    const latest = Math.max(...premises.map(({ time }) => values[time]));
    return {
      owner: used,
      options: new Set(disjuncts.flatMap((facts) => solve(facts, values, latest)).map((way) => way.used)),
    };
  });
  const open = demands.filter(({ options }) => !options.has(undefined));
  const assign = ([demand, ...rest], owners) =>
    !demand ||
    [...demand.options].some(
      (step) => (owners[step] ?? demand.owner) === demand.owner && assign(rest, { ...owners, [step]: demand.owner }),
    );
  return open.every(({ options }) => options.size > 0) && assign(open, {});
}
