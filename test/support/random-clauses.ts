// Generators of clause files as text, so that a counterexample can be pasted into a file as it is.
import fc from "fast-check";

const PAIRS = ["I(X), I(Y) -> I(<X, Y>).", "I(<X, Y>) -> I(X).", "I(<X, Y>) -> I(Y)."];
const CIPHER = ["I(X), I(Y) -> I({X}Y).", "I({X}Y), I(Y) -> I(X)."];
const XOR = "I(X), I(Y) -> I(X + Y).";
const PREFIX = "I({X, Y}Z) -> I({X}Z).";
const BLINDING = [
  "I(X), I(Y) -> I(sign(X, Y)).",
  "I(X), I(Y) -> I(blind(X, Y)).",
  "I(blind(X, Y)), I(Y) -> I(X).",
  "I(sign(blind(X, Y), Z)), I(Y) -> I(sign(X, Z)).",
];

/** One stream of choices drives a whole file, which is simpler than nesting arbitraries and still shrinks. */
class Writer {
  at = 0;
  constructor(choices, style) {
    Object.assign(this, { choices }, style);
  }

  below(bound) {
    return (this.choices[this.at++] ?? 0) % bound;
  }

  pick(items) {
    return items[this.below(items.length)];
  }

  some(least, most, make) {
    return Array.from({ length: least + this.below(most - least + 1) }, make);
  }

  constant() {
    return this.pick(["a", "b", "c", "d", "s"]);
  }

  term(depth, leaves, sums = this.sums) {
    const inner = () => this.term(depth - 1, leaves);
    const key = () => (this.groundKeys ? this.pick(["a", "b", "c", "d", "f(b)"]) : inner());
    const kind = depth === 0 ? (sums && this.below(4) === 0 ? 6 : 0) : this.below(sums ? 9 : 6);
    if (kind < 2) return leaves.length > 0 && this.below(3) > 0 ? this.pick(leaves) : this.constant();
    if (kind === 2) return `${this.pick(["f", "f", "g"])}(${inner()})`;
    if (kind === 3) return `<${inner()}, ${inner()}>`;
    if (kind === 4) return `${this.pick(this.ciphers)}(${inner()}, ${key()})`;
    if (kind === 5) return this.groundKeys ? `${this.pick(this.wrappers)}(${inner()}, ${inner()})` : `f(${inner()})`;
    return `(${this.some(2, 3, () => this.term(Math.max(0, depth - this.below(2)), leaves, false)).join(" + ")})`;
  }

  atom(leaves, depth = 1 + this.below(this.depth)) {
    const predicate = this.pick(this.predicates);
    const args =
      predicate === "R" ? [this.term(depth - 1, leaves), this.term(depth - 1, leaves)] : [this.term(depth, leaves)];
    return `${predicate}(${args.join(", ")})`;
  }

  clause() {
    const isFlat = this.flat && this.below(6) === 0;
    const leaves = isFlat ? [this.pick(["<X, Y>", "<Y, X>", "h(X, Y)"])] : this.variables;
    const bare = () => `${this.pick(this.predicates.filter((name) => name !== "R"))}(${this.pick(["X", "Y"])})`;
    const atom = () => (isFlat && this.below(2) === 0 ? bare() : this.atom(leaves));
    const hypotheses = this.some(this.below(8) === 0 ? 0 : 1, 2, atom);
    const conclusions = this.some(1, this.disjunctions && this.below(3) === 0 ? 2 : 1, atom);
    if (this.disjunctions && hypotheses.length > 0 && this.below(8) === 0) return `${hypotheses.join(", ")} -> false.`;
    return `${hypotheses.join(", ")} -> ${conclusions.join(" | ")}.`;
  }

  file() {
    const facts = this.some(1, 4, () => `${this.atom([])}.`);
    const rules = this.some(2, this.most, () => this.clause());
    const queries = [
      "query I(s).",
      ...this.some(0, 2, () => `query ${this.atom(this.below(4) === 0 ? ["X"] : [], 1)}.`),
    ];
    return [...this.intruder(this), "I(a).", ...facts, ...rules, ...queries].join("\n");
  }
}

const PLAIN = { variables: ["X"], predicates: ["I"], ciphers: ["enc"], wrappers: ["pair"], depth: 3, most: 7 };
const MIXED = ["I", "I", "I", "I", "P", "P", "Q", "R"];

function files(...styles) {
  const choices = fc.array(fc.noBias(fc.nat(5039)), { minLength: 600, maxLength: 600 });
  return fc
    .tuple(fc.constantFrom(...styles), choices)
    .map(([style, list]) => new Writer(list, { ...PLAIN, ...style }).file());
}

const dolevYao = () => [...PAIRS, ...CIPHER];
const withXor = (writer) => [...(writer.below(4) > 0 ? dolevYao() : []), ...(writer.below(8) > 0 ? [XOR] : [])];

/** In the class of single blind copying. */
export const oneCopyFiles = files(
  { intruder: dolevYao, flat: true },
  { intruder: dolevYao, flat: true, predicates: MIXED },
  { intruder: dolevYao, flat: true, predicates: MIXED, disjunctions: true },
  { intruder: () => [], predicates: ["I", "P"], disjunctions: true, depth: 2 },
);

/** One-variable clauses with the prefix clause, blind signatures, or both. */
export const specialFiles = files(
  { intruder: () => [...dolevYao(), PREFIX], groundKeys: true },
  { intruder: () => [...dolevYao(), ...BLINDING], groundKeys: true, ciphers: ["sign"], wrappers: ["blind"] },
  {
    intruder: () => [...dolevYao(), PREFIX, ...BLINDING],
    groundKeys: true,
    ciphers: ["enc", "sign"],
    wrappers: ["pair", "blind"],
  },
);

/** In the class with xor, with variables both bare in sums and under symbols. */
export const xorFiles = files(
  { intruder: withXor, sums: true, depth: 2, most: 5 },
  { intruder: withXor, sums: true, depth: 1, most: 9 },
  { intruder: withXor, sums: true, depth: 3, most: 3 },
  { intruder: withXor, sums: true, depth: 2, most: 5, flat: true, predicates: MIXED },
  { intruder: withXor, sums: true, depth: 2, most: 5, predicates: ["I", "I", "P"], disjunctions: true },
);

/** Horn clauses with two variables: mostly in no class. */
export const generalFiles = files(
  { intruder: dolevYao, variables: ["X", "Y"], depth: 2, most: 5 },
  { intruder: dolevYao, variables: ["X", "Y"], depth: 2, most: 5, predicates: MIXED },
);
