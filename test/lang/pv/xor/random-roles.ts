/* Small random protocols with xor: two or three roles, each a list of steps, and each step on a line of its own. */
import fc from "fast-check";
import { term } from "../../../support/random-processes.js";

export const QUERIES = {
  secret: "attacker(s)",
  key: "attacker(k)",
  reachability: "event(fin(x))",
  agreement: "event(fin(x)) ==> event(beg(x))",
  aliveness: "event(fin(x)) ==> event(beg(y))",
  injective: "inj-event(fin(x)) ==> inj-event(beg(x))",
};

const PRELUDE = `free c: channel. free a: bitstring. free s, k, l: bitstring [private].
fun h(bitstring): bitstring. fun enc(bitstring, bitstring): bitstring. event beg(bitstring). event fin(bitstring).
query x, y: bitstring; ${Object.values(QUERIES).join("; ")}.`;
const DESTRUCTOR = "reduc forall m, n: bitstring; dec(enc(m, n), n) = m.";
const EQUATION = "fun dec(bitstring, bitstring): bitstring. equation forall m, n: bitstring; dec(enc(m, n), n) = m.";
const [A, S, K, L] = ["a", "s", "k", "l"].map((name) => term(name));

export const protocols = fc.noBias(fc.array(fc.nat(9999), { minLength: 500, maxLength: 500 })).map((rolls) => {
  let next = 0;
  let count = 0;
  const roll = (sides) => rolls[next++ % rolls.length] % sides;
  const chance = (percent) => roll(100) < percent;
  const pick = (items) => items[roll(items.length)];
  const sent = [];

  const atom = (own) => (own.length > 0 && chance(62) ? pick(own) : pick([K, K, L, A]));
  const message = (own, depth) => {
    const inner = () => message(own, depth - 1);
    if (depth === 0 || chance(15)) return atom(own);
    if (chance(45)) return term("xor", inner(), chance(40) ? term("xor", atom(own), atom(own)) : inner());
    return chance(45) ? term("h", inner()) : term(pick(["pair", "enc"]), inner(), inner());
  };
  // What a role expects mostly has the shape of something that is sent, so that runs get somewhere.
  const expected = (own) => {
    const values = {};
    const mine = ({ head, args }) => (/^v/.test(head) ? (values[head] ??= atom(own)) : term(head, ...args.map(mine)));
    return sent.length > 0 && chance(80) ? mine(pick(sent)) : message(own, 2);
  };
  const role = (position) => {
    const own = [];
    const bind = () => own[own.push(term(`v${++count}`)) - 1].head;
    const steps = [];
    const phaseAt = chance(12) ? roll(3) : -1;
    for (let i = 0, length = 3 + roll(3); i < length; i++) {
      const value = message(own, 2);
      if (i === phaseAt) steps.push({ kind: "phase" });
      if (chance(i < 2 ? 85 : 15)) {
        const isNew = chance(45);
        steps.push({ kind: isNew ? "new" : "in", name: bind() });
        if (isNew && chance(60)) steps.push({ kind: "out", value: own.at(-1) });
      } else if (chance(position === 0 ? 70 : 25)) {
        if (chance(70)) steps.push({ kind: "beg", value: atom(own) });
        steps.push({ kind: "out", value });
        sent.push(value);
      } else if (chance(50)) steps.push({ kind: "expect", value: expected(own) });
      else if (chance(25)) steps.push({ kind: pick(["=", "<>"]), value: atom(own), other: value });
      else {
        const opened = chance(60) ? term("xor", atom(own), expected(own)) : atom(own);
        const key = chance(50) ? message(own, 1) : undefined;
        steps.push(
          key
            ? { kind: "let", value: term("dec", opened, key), name: bind() }
            : { kind: "split", value: opened, name: bind(), second: bind() },
        );
      }
    }
    if (position > 0) steps.push({ kind: "expect", value: expected(own) }, { kind: "fin", value: atom(own) });
    if (chance(60)) steps.push({ kind: "out", value: term(pick(["xor", "enc"]), S, message(own, 1)) });
    return { steps, isReplicated: chance(65) };
  };

  const roles = Array.from({ length: 2 + roll(2) }, (_, position) => role(position));
  const decrypts = chance(25) ? "always" : "or fails";
  const lines = [...PRELUDE.split("\n"), decrypts === "always" ? EQUATION : DESTRUCTOR, "process out(c, xor(a, a))"];
  for (const { steps, isReplicated } of roles) {
    lines.push(isReplicated ? "| !(" : "| (");
    for (const step of steps) step.line = lines.push(textOf(step));
    lines.push("0)");
  }
  return { roles, decrypts, text: lines.join("\n") };
});

function textOf({ kind, name, second, value, other }) {
  if (kind === "new") return `new ${name}: bitstring;`;
  if (kind === "in") return `in(c, ${name}: bitstring);`;
  if (kind === "expect") return `in(c, =${value.text});`;
  if (kind === "out") return `out(c, ${value.text});`;
  if (kind === "let") return `let ${name} = ${value.text} in`;
  if (kind === "split") return `let (${name}: bitstring, ${second}: bitstring) = ${value.text} in`;
  if (kind === "phase") return "phase 1;";
  return other ? `if ${value.text} ${kind} ${other.text} then` : `event ${kind}(${value.text});`;
}
