import fc from "fast-check";
import { expect, test } from "vitest";
import { recogniseGroups } from "../../../src/algebra/theories/recognition.js";
import { groupsOf } from "../../../src/check/groups.js";
import { Nodes } from "../../../src/check/terms.js";
import { certificate, check, convert, deduce, parse, prove } from "../../../src/index.js";
import { apply } from "../../../src/logic/term.js";
import { writtenTerms } from "../../support/algebras.js";
import { verdicts } from "../../support/verdicts.js";

const SPLITTING = `use dolev_yao, abelian_group. I(a * b). I({a}b). I(a * X * Y), I({Y}b) -> I(b * X).
  query I(a^6). query I(a^2).`;

test.each([
  ["powers come in steps of three", SPLITTING, ["attack", "secure"]],
  ["there are no roots", "use abelian_group. I(a^2). I(a * X^2) -> I(s). query I(s).", ["secure"]],
  ["a root that exists is found", "use abelian_group. I(a^3). I(a * X^2) -> I(s). query I(s).", ["attack"]],
  [
    "large powers are exact",
    "use abelian_group. I(a^18014398509481986). I(a^9007199254740995). query I(a). query I(b).",
    ["attack", "secure"],
  ],
  [
    "a destructor stands beside the group",
    `use exponent_group. equation d(e(M, K), K) = M. I(X), I(K) -> I(d(X, K)).
     I(e(s, exp(g, a))). I(e(t, exp(g, c))). I(exp(g, a * b)). I(b). query I(s). query I(t).`,
    ["attack", "secure"],
  ],
  [
    "xor has a homomorphism",
    "use xor. equation h(X + Y) = h(X) + h(Y). I(X) -> I(h(X)). I(a + h(a)). query I(a + h(h(h(a)))). query I(a).",
    ["attack", "secure"],
  ],
  ["cases are split", "use abelian_group. I(a * b) | I(a). I(b * a) -> I(a). query I(a).", ["attack"]],
])("%s", async (_, text, expected) => {
  expect(await verdicts(text)).toEqual(expected);
});

test.each(["tptp", "clauses", "horn"])("the laws are recognised under other names, in %s", async (format) => {
  const text = convert(parse(SPLITTING), format, { query: 1 });
  expect(text).not.toContain(" * ");
  expect(await verdicts(text, { format, strategy: "groups" })).toEqual(["attack"]);
});

test("a function of a TPTP file is not taken for a power because of its name", () => {
  const text = `${convert(parse(SPLITTING), "tptp", { query: 1 })} cnf(square, axiom, i('times^2'(a))).`;
  expect(() => parse(text, { format: "tptp" })).toThrow("times^2 is reserved");
});

test.each(["ordered", "selection", "forward"])("%s never calls a problem with a group secure", async (strategy) => {
  const text = "use abelian_group. I(a^6). I(a^10). I(a^15). query I(a).";
  expect(await verdicts(text, { strategy, timeout: 0.3 })).not.toEqual(["secure"]);
});

test("a law that is no group's keeps ground deduction from proving secrecy", async () => {
  const text = "use abelian_group. equation X * X * X = 1. I(a^2). query I(a).";
  expect(await verdicts(text, { strategy: "groups", timeout: 0.3 })).not.toEqual(["secure"]);
});

test("an attack modulo groups needs version 2, and its mark", async () => {
  const input = parse(SPLITTING);
  const stored = structuredClone(await certificate(input, await prove(input, { certify: true })));
  expect([stored.version, (await check(input, stored)).outcome]).toEqual([2, "valid"]);
  delete stored.evidence[0].modulo;
  expect((await check(input, stored)).outcome).toBe("refused");
});

test("the checker has no normal form for a group that lacks a law", () => {
  const { equations } = parse("use abelian_group. I(a).").problem;
  expect(groupsOf(new Nodes(), equations).exist).toBe(true);
  for (const law of equations)
    expect(
      groupsOf(
        new Nodes(),
        equations.filter((other) => other !== law),
      ).exist,
    ).toBe(false);
});

test.each([
  ["homomorphism", ["*/2", "inverse/1", "h/1"]],
  ["exponent_group", ["*/2", "inverse/1", "exp/2"]],
  ["purse", ["*/2", "add/2", "neg/1", "dot/2", "recip/1", "exp/2", "h/1"]],
])("%s: the checker and the prover make the same terms equal", (theory, operators) => {
  const { problem } = parse(`use ${theory}. I(a).`);
  const { algebra } = recogniseGroups(problem);
  const nodes = new Nodes();
  const groups = groupsOf(nodes, problem.equations);
  const make = (name, ...args) => apply(problem.signature.function(name, args.length), args);
  const terms = fc.sample(writtenTerms(make, ["a", "1", "zero", "unit"], operators, 3), { seed: 3, numRuns: 1500 });
  const pairs = terms.map((term) => [algebra.normalise(term).id, groups.normal(nodes.instance(term, [])).id]);
  const classes = [([own]) => own, ([, other]) => other, String].map((key) => new Set(pairs.map(key)).size);
  expect(classes).toEqual([classes[2], classes[2], classes[2]]);
  expect(classes[2]).toBeLessThan(new Set(terms).size);
});

test.each([
  ["use homomorphism. I(a).", "Delaune"],
  ["use exponent_group. equation exp(Y * X, Z) = exp(X, Z) * exp(Y, Z). I(a).", "Kapur"],
  ["use purse. I(a).", undefined],
  ["use xor. equation h(X + Y) = h(X) + h(Y). I(a).", undefined],
])("%s is undecidable according to %s", (text, author) => {
  const warnings = parse(text).warnings.filter(({ code }) => code === "undecidable");
  expect(warnings.map(({ message }) => message)).toEqual(author ? [expect.stringContaining(author)] : []);
});

test.each([
  ["I(a * b).", "1:5: * needs one of the theories"],
  ["I(a^2).", "1:4: ^ needs one of the theories"],
  ["use abelian_group. I(a^X).", "a whole number"],
  [`use abelian_group. I(a^${"9".repeat(61)}).`, "at most 60 digits"],
])("%s is refused", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("a recipe shows powers as powers", async () => {
  const { recipe } = await deduce("a^1000000", ["a * b", "<b, c>"], { theories: ["abelian_group"] });
  expect(recipe).toBe("m1^1000000 * first(m2)^-1000000");
});
