import { expect, test } from "vitest";
import { convert, parse, prove } from "../../../src/index.js";

const read = (text) => parse(text, { format: "tptp" });
const verdict = async (text) => (await prove(read(text))).queries[0].verdict;
const refutation = async (text) => {
  const input = read(text);
  return input.language.refutations(input, await prove(input));
};

test.each([
  ["+1", "1", "attack"],
  ["-0", "0", "attack"],
  ["2/4", "1/2", "attack"],
  ["-6/4", "-3/2", "attack"],
  ["1.0", "1.00", "attack"],
  ["0.25e2", "25.0", "attack"],
  ["-0.0", "0E5", "attack"],
  ["1", "1.0", "secure"],
  ["2/1", "2", "secure"],
  ["-0.5", "0.5", "secure"],
  ["10.0", "1.0", "secure"],
  ["1", "'1'", "secure"],
])("p(%s) and ~p(%s): %s", async (left, right, expected) => {
  expect(await verdict(`cnf(a, axiom, p(${left})). cnf(b, axiom, ~p(${right})).`)).toBe(expected);
});

test("a Skolem constant takes no name of the user's, even in cnf", async () => {
  expect(await verdict("cnf(a, axiom, ?[X]: p(X)). cnf(b, axiom, ~p(skX)).")).toBe("secure");
});

test("a predicate that is spelt like a number keeps its quotes", () => {
  expect(convert(read("cnf(a, axiom, p | '1')."), "tptp")).toContain("p | '1'");
});

test("a refutation cites formulas as they are spelt, and gives their names to no step", async () => {
  const text = await refutation("cnf(1, axiom, p). cnf('2', axiom, ~p | q). cnf(input_1, negated_conjecture, ~q).");
  for (const name of ["1", "'2'", "input_1"]) expect(text).toContain(`[status(esa)], [${name}])`);
  expect(text.match(/^cnf\(input_1,/gm)).toHaveLength(1);
});

test("a refutation cites every conjecture that was negated", async () => {
  const text = await refutation("fof(a, axiom, p & q). fof(b, conjecture, p). fof(c, conjecture, q).");
  expect(text).toMatch(/fof\(b,[^]*fof\(c,[^]*status\(cth\)\], \[b, c\]/);
});
