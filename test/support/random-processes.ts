/* Small random processes, as trees of their own and as text in which each step has a line to itself. */
import fc from "fast-check";

/** A term or a pattern. In a pattern `?x` binds x, `=` tests its argument, and only pairs are taken apart. */
export const term = (head, ...args) => ({ head, args, text: textOf(head, args) });

function textOf(head, args) {
  const inner = args.map(({ text }) => text).join(", ");
  if (head === "=") return `=${inner}`;
  if (head.startsWith("?")) return `${head.slice(1)}: bitstring`;
  return head === "pair" ? `(${inner})` : args.length > 0 ? `${head}(${inner})` : head;
}

export const QUERIES = {
  secrecy: "attacker(s)",
  reachability: "event(fin(x, y))",
  agreement: "event(fin(x, y)) ==> event(beg(x, y))",
  injective: "inj-event(fin(x, y)) ==> inj-event(beg(x, y))",
  nested: "event(fin(x, y)) ==> (event(mid(y)) ==> event(beg(z, y)))",
  leak: "attacker(s) ==> event(beg(x, y))",
};

const PRELUDE = `free c: channel. free d: channel [private].
free a, b: bitstring. free s, k: bitstring [private]. const g: bitstring.
fun h(bitstring): bitstring. fun key(bitstring, bitstring): bitstring [private].
fun enc(bitstring, bitstring): bitstring. reduc forall m: bitstring, n: bitstring; dec(enc(m, n), n) = m.
fun exp(bitstring, bitstring): bitstring.
table t(bitstring). event beg(bitstring, bitstring). event mid(bitstring). event fin(bitstring, bitstring).`;
const DIFFIE_HELLMAN = "equation forall x: bitstring, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).";

/** The features are `tables`, `channels`, `phases`, `passive` and `exp`. */
export function processes(features = []) {
  const dice = fc.noBias(fc.array(fc.nat(9999), { minLength: 400, maxLength: 400 }));
  return dice.map((rolls) => {
    const process = new Author(rolls, features).process();
    const lines = [
      ...PRELUDE.split("\n"),
      features.includes("exp") ? DIFFIE_HELLMAN : "",
      features.includes("passive") ? "set attacker = passive." : "",
      `query x: bitstring, y: bitstring, z: bitstring; ${Object.values(QUERIES).join("; ")}.`,
      "process",
    ];
    write(process, lines);
    return { process, text: lines.join("\n"), isPassive: features.includes("passive") };
  });
}

/** Also gives each step its line. */
function write(step, lines) {
  const { kind, channel, pattern, value, other } = step;
  if (kind === "parallel") {
    step.branches.forEach((branch, i) => {
      lines.push(i > 0 ? ") | (" : "(");
      write(branch, lines);
    });
    return lines.push(")");
  }
  const forms = {
    nil: () => "0",
    copy: () => "! (",
    new: () => `new ${step.name}: bitstring; (`,
    in: () => `in(${channel}, ${pattern.text}); (`,
    out: () => `out(${channel}, ${value.text}); (`,
    event: () => `event ${value.text}; (`,
    insert: () => `insert t(${value.text}); (`,
    phase: () => "phase 1; (",
    let: () => `let (${pattern.text}) = ${value.text} in (`,
    if: () => `if ${value.text} = ${other.text} then (`,
    get: () => `get t(${pattern.text}) in (`,
  };
  step.line = lines.push(forms[kind]());
  if (step.next) write(step.next, lines);
  if (step.otherwise) {
    lines.push(") else (");
    write(step.otherwise, lines);
  }
  return step.next && lines.push(")");
}

const [A, B, S, K, G] = ["a", "b", "s", "k", "g"].map((name) => term(name));

/** What a role receives mostly has the shape of something that a role sends, so that runs get somewhere. */
class Author {
  private next = 0;
  private count = 0;
  private readonly sent = [];

  constructor(
    private readonly rolls,
    private readonly features,
  ) {}

  process() {
    const branches = Array.from({ length: 2 + this.roll(2) }, (_, role) => {
      const body = this.role(role);
      return this.chance(55) ? { kind: "copy", next: body } : body;
    });
    if (this.has("phases", 70))
      branches.push({ kind: "phase", next: this.output(this.pick([K, term("key", A, B)]), { kind: "nil" }) });
    return { kind: "parallel", branches };
  }

  /** The attacker may choose its partner, who may be the agent itself. */
  private role(role) {
    const peer = this.chance(35) && !this.features.includes("passive") ? this.variable() : this.pick([A, B]);
    const next = this.steps(2 + this.roll(4), { role, self: this.pick([A, B]), peer, values: [], phase: 0 });
    if (this.isClosed(peer)) return next;
    return { kind: "in", channel: "c", pattern: term(`?${peer.head}`), next };
  }

  private steps(length, scope) {
    const { role, self, peer, values } = scope;
    const rest = (bound = [], change = {}) =>
      this.steps(length - 1, { ...scope, values: [...values, ...bound], ...change });
    const otherwise = () => (this.chance(20) ? this.steps(Math.min(length - 1, 1), scope) : undefined);
    const event = (value, next) => ({ kind: "event", value, next });
    const agent = () => (this.chance(60) ? A : this.pick([self, peer]));
    if (length <= 0) {
      if (role === 0 && this.chance(70)) return { kind: "nil" };
      const last = this.chance(40) ? this.output(term("enc", S, this.atom(scope)), { kind: "nil" }) : { kind: "nil" };
      return event(term("fin", agent(), this.atom(scope)), last);
    }
    if (!scope.phase && this.has("phases", 10)) return { kind: "phase", next: rest([], { phase: 1 }) };
    if (this.has("tables", 15)) return { kind: "insert", value: this.message(scope, 1), next: rest() };
    const bound = [];
    if (this.has("tables", 15)) {
      const pattern = this.chance(50) ? term("=", this.atom(scope)) : this.binder(bound);
      return { kind: "get", pattern, next: rest(bound), otherwise: this.chance(50) ? rest() : undefined };
    }
    if (this.chance(values.length === 0 ? (role === 0 ? 80 : 30) : 10)) {
      const name = this.variable();
      return { kind: "new", name: name.head, next: this.steps(length, { ...scope, values: [...values, name] }) };
    }
    if (values.length > 0 && this.chance(12))
      return {
        kind: "if",
        value: this.atom(scope),
        other: this.message(scope, 1),
        next: rest(),
        otherwise: otherwise(),
      };
    if (values.length > 0 && this.chance(8)) return event(term("mid", this.atom(scope)), rest());
    if (this.chance(role === 0 ? 65 : 30)) {
      const subject = this.atom(scope);
      const payload = this.chance(50) ? subject : term("pair", subject, this.message(scope, 1));
      const message = this.chance(65) ? term("enc", payload, this.key(scope)) : this.message(scope, 2);
      const channel = this.has("channels", 35) ? "d" : "c";
      this.sent.push({ message, channel });
      const output = { kind: "out", channel, value: message, next: rest() };
      const announced = this.chance(25) ? event(term("mid", subject), output) : output;
      return this.chance(role === 0 ? 85 : 35) ? event(term("beg", agent(), subject), announced) : announced;
    }
    const { message, channel } =
      this.sent.length > 0 && this.chance(80)
        ? this.pick(this.sent)
        : { message: this.message(scope, 2), channel: "c" };
    const openings = [];
    const pattern = this.patternLike(message, scope, bound, openings);
    const opened = (i) => {
      if (i === openings.length) return rest(bound);
      const [cipher, [plain, key]] = openings[i];
      const own = this.isClosed(key) ? key : this.key({ ...scope, values: [...values, ...bound] });
      const inner = this.patternLike(plain, scope, bound, openings);
      return {
        kind: "let",
        pattern: inner,
        value: term("dec", cipher, own),
        next: opened(i + 1),
        otherwise: otherwise(),
      };
    };
    return { kind: "in", channel, pattern, next: opened(0) };
  }

  private patternLike(message, scope, bound, openings) {
    if (message.head === "pair")
      return term("pair", ...message.args.map((arg) => this.patternLike(arg, scope, bound, openings)));
    if (message.head === "enc" && this.chance(85)) {
      const ciphers = [];
      const pattern = this.binder(ciphers);
      openings.push([ciphers[0], message.args]);
      return pattern;
    }
    if (this.isClosed(message) && this.chance(60)) return term("=", message);
    return scope.values.length > 0 && this.chance(25) ? term("=", this.atom(scope)) : this.binder(bound);
  }

  private message(scope, depth) {
    if (depth === 0 || this.chance(30))
      return this.chance(70) ? this.atom(scope) : this.pick([scope.self, scope.peer, S]);
    const inner = () => this.message(scope, depth - 1);
    if (this.has("exp", 40)) return term("exp", G, this.atom(scope));
    if (this.chance(20)) return term("h", inner());
    return this.chance(50) ? term("pair", inner(), inner()) : term("enc", inner(), this.key(scope));
  }

  private key(scope) {
    if (this.has("exp", 50))
      return term("exp", this.pick([this.atom(scope), term("exp", G, K)]), this.pick([K, this.atom(scope)]));
    const { self, peer } = scope;
    return this.pick([K, K, K, term("key", self, peer), term("key", peer, self), this.atom(scope)]);
  }

  private atom({ values, peer }) {
    return values.length === 0 ? peer : this.chance(60) ? values.at(-1) : this.pick(values);
  }

  private output(value, next) {
    return { kind: "out", channel: "c", value, next };
  }

  private isClosed({ head, args }) {
    return !/^v\d/.test(head) && args.every((arg) => this.isClosed(arg));
  }

  private binder(bound) {
    bound.push(this.variable());
    return term(`?${bound.at(-1).head}`);
  }

  private variable() {
    return term(`v${++this.count}`);
  }

  private has(feature, percent) {
    return this.features.includes(feature) && this.chance(percent);
  }

  private pick(items) {
    return items[this.roll(items.length)];
  }

  private chance(percent) {
    return this.roll(100) < percent;
  }

  private roll(sides) {
    return this.rolls[this.next++ % this.rolls.length] % sides;
  }
}
