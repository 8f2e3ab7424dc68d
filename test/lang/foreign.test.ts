import fc from "fast-check";
import { expect, test } from "vitest";
import { convert, InputError, parse, prove } from "../../src/index.js";
import { oneCopyFiles, specialFiles, xorFiles } from "../support/random-clauses.js";
import { verdicts } from "../support/verdicts.js";

const HORN = [
  ["pred c/1 decompData. query c:s[]. query c:t[]. reduc c:(a[], s[]).", ["attack", "secure"]],
  ["pred c/1 decompData. data d/1. fun h/1. query c:s[]. query c:t[]. reduc c:d(s[]); c:h(t[]).", ["attack", "secure"]],
  ["query c:(a[], (a[], a[])). query c:(a[]). reduc c:(a[], a[], a[]); c:a[].", ["secure", "secure"]],
  ["fun s/0. query c:s[]. reduc c:s.", ["secure"]],
  ["pred c/1 elimVar. query g:. reduc c:x & c:y & x <> y -> g:.", ["attack"]],
  ["query g:. reduc c:a[]; c:x & c:y & x <> y -> g:.", ["secure"]],
  ["pred begin/1 block. query c:s[]. reduc begin:x -> c:s[].", ["attack"]],
  ["elimtrue p:x. not c:s[]. nounif c:*x/3. param verboseRules = yes. query c:s[]. reduc p:a[] -> c:s[].", ["attack"]],
  ["fun f/2. query c:b[]. reduc c:x & c:y <-> c:f(x, y); c:f(a[], b[]).", ["attack"]],
  ["fun f/2. fun g/1. equation f(x, g(y)) = f(y, g(x)). query c:f(a[], g(b[])). reduc c:f(b[], g(a[])).", ["attack"]],
];
const TYPED = `type key. pred c(any_type) [decompData]. fun bits(key):bitstring [data, typeConverter]. fun e(bitstring, key):bitstring.
  name k:key. name s:key. query c(s[]). clauses forall m:bitstring, y:key; c(e(m, y)) & c(y) -> c(m); c((k[], e(bits(s[]), k[]))).`;
const XOR = `cnf(c, axiom, p2(X, Y) = p2(Y, X)). cnf(a, axiom, p2(X, p2(Y, Z)) = p2(p2(X, Y), Z)).
  cnf(u, axiom, p2(nil, X) = X). cnf(n, axiom, nil = p2(X, X)). cnf(add, axiom, ~k(X) | ~k(Y) | k(p2(X, Y))).`;
const TPTP = [
  ["fof(c, conjecture, ? [X] : (d(X) => ! [Y] : d(Y))).", "Theorem"],
  ["fof(a, axiom, ! [X] : ? [Y] : r(X, Y)). fof(c, conjecture, ? [Y] : ! [X] : r(X, Y)).", "CounterSatisfiable"],
  ["cnf('a b', axiom, 'p'(a) | $false, file('x', y)). cnf(2, negated_conjecture, ~ p(X)).", "Unsatisfiable"],
  ["cnf(a, axiom, p | q).", "Satisfiable"],
  ["fof(a, axiom, p). fof(b, conjecture, p). fof(c, conjecture, q).", "CounterSatisfiable"],
  ["fof(a, axiom, a = b | a = c). fof(b, axiom, p(b) & p(c)). fof(c, conjecture, p(a)).", "Theorem"],
  ["fof(a, axiom, f(a) = b & a != b). fof(c, conjecture, f(f(a)) = f(b)).", "Theorem"],
  ['fof(a, axiom, "x" = "y").', "Unsatisfiable"],
  [`${XOR} cnf(f, axiom, k(p2(a, s))). cnf(g, axiom, k(a)). fof(c, conjecture, k(s)).`, "Theorem"],
  [`${XOR} cnf(f, axiom, k(p2(a, s))). fof(c, conjecture, k(s)).`, "CounterSatisfiable"],
];

test.each(HORN)("ProVerif: %s", async (text, expected) => {
  expect(await verdicts(text, { format: "horn" })).toEqual(expected);
});

test("typed Horn clauses, with a type converter", async () => {
  expect(await verdicts(TYPED, { format: "horntype" })).toEqual(["attack"]);
});

test.each(TPTP)("TPTP: %s", async (text, status) => {
  const input = parse(text, { name: "t.P" });
  const lines = input.language
    .refutations(input, await prove(input))
    .trimEnd()
    .split("\n");
  expect(lines[0]).toBe(`% SZS status ${status} for t`);
  if (lines.length === 1) return;
  expect(lines.at(-2)).toMatch(/plain, \$false, inference/);
  expect(parse(lines.join("\n"), { format: "tptp" }).problem.clauses.length).toBeGreaterThan(0);
});

test("typed TPTP is refused", () => {
  expect(() => parse("tff(a, type, p: $o).", { format: "tptp" })).toThrow(/reads only cnf and fof/);
});

const CONNECTIVES = {
  "&": (p, q) => p && q,
  "|": (p, q) => p || q,
  "=>": (p, q) => !p || q,
  "<=": (p, q) => p || !q,
  "<=>": (p, q) => p === q,
  "<~>": (p, q) => p !== q,
  "~|": (p, q) => !(p || q),
  "~&": (p, q) => !(p && q),
};

/** Formulas over one variable and two predicates, with their truth in a model whose elements are sets of predicates. */
function formulas(depth) {
  const atom = fc.constantFrom(1, 2).map((bit) => [`p${bit}(X)`, (_, x) => (x & bit) > 0]);
  if (depth === 0) return atom;
  const inner = formulas(depth - 1);
  const binary = fc
    .tuple(fc.constantFrom(...Object.keys(CONNECTIVES)), inner, inner)
    .map(([name, left, right]) => [
      `(${left[0]} ${name} ${right[0]})`,
      (model, x) => CONNECTIVES[name](left[1](model, x), right[1](model, x)),
    ]);
  const quantified = fc
    .tuple(fc.constantFrom(["!", "every"], ["?", "some"]), inner)
    .map(([[sign, method], [text, holds]]) => [
      `(${sign} [X] : ${text})`,
      (model) => model[method]((x) => holds(model, x)),
    ]);
  return fc.oneof(
    inner.map(([text, holds]) => [`~ ${text}`, (model, x) => !holds(model, x)]),
    binary,
    binary,
    quantified,
  );
}

test("the clausifier agrees with evaluation in every model", async () => {
  const models = Array.from({ length: 15 }, (_, i) => [0, 1, 2, 3].filter((element) => ((i + 1) >> element) & 1));
  let valid = 0;
  const property = fc.asyncProperty(formulas(4), async ([text, holds]) => {
    const isValid = models.every((model) => model.every((x) => holds(model, x)));
    valid += Number(isValid);
    expect(await verdicts(`fof(c, conjecture, ! [X] : ${text}).`, { format: "tptp" })).toEqual([
      isValid ? "attack" : "secure",
    ]);
  });
  await fc.assert(property, { seed: 41, numRuns: 200, endOnFailure: true });
  expect(valid).toBeGreaterThan(10);
});

test.each(["clauses", "tptp", "horn"])("converting to %s and back keeps every verdict", async (format) => {
  const property = fc.asyncProperty(fc.oneof(oneCopyFiles, specialFiles, xorFiles), async (text) => {
    fc.pre(format !== "horn" || !/[+|]/.test(text));
    expect(await verdicts(convert(parse(text), format), { format })).toEqual(await verdicts(text));
  });
  await fc.assert(property, { seed: 42, numRuns: 40, endOnFailure: true });
  const awkward = "P(p(x1, query1), 0). p(P1). fun(reduc) -> P(a). fun(reduc). query P(a). query P(p(a)). query false.";
  expect(await verdicts(convert(parse(awkward), format), { format })).toEqual(["attack", "secure", "secure"]);
});

test("what a target cannot express is refused by name", () => {
  expect(() => convert(parse("I(a + b)."), "horn")).toThrow(/cannot express exclusive or/);
  expect(() => convert(parse("p | q."), "horn")).toThrow(/cannot express a disjunction/);
  expect(() => convert(parse(HORN[5][0], { format: "horn" }), "tptp")).toThrow(/cannot express a disequality/);
});

test.each([
  [
    "clauses",
    [
      "use xor. for A, B in a, b where A != B do l: I(<A, X>) -> I({X + B}k(A)) | p. end equation f(X) = X. query q: I(s).",
    ],
  ],
  ["horn", HORN.map(([text]) => text)],
  ["horntype", [TYPED]],
  ["tptp", TPTP.map(([text]) => text)],
])("damaged %s text gives a result or a positioned error", (format, samples) => {
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(2),
    fc.nat(),
    fc.constantFrom("", "", "", "(", ")", "X", ".", ",", "\0", "é", "'", "__proto__", "99999999999"),
  );
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(
    fc.constantFrom(...samples),
    fc.array(edit, { minLength: 1, maxLength: 2 }),
    (sample, edits) => {
      const tokens = sample.match(/\w+|\s+|./g);
      for (const [at, length, from, junk] of edits)
        tokens.splice(at % tokens.length, length, junk || tokens[from % tokens.length]);
      try {
        parse(tokens.join(""), { format });
        outcomes.read++;
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(Math.min(error.diagnostics[0].line, error.diagnostics[0].column)).toBeGreaterThan(0);
        outcomes.refused++;
      }
    },
  );
  fc.assert(property, { seed: 43, numRuns: 1500 });
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(20);
});
