import fc from "fast-check";
import { expect, test } from "vitest";
import { placeOf } from "../../../src/base/source.js";
import { digestOf } from "../../../src/check/digest.js";
import { classify, parse } from "../../../src/index.js";
import { tableOf } from "../../../src/logic/rows/clause-table.js";
import { showClause } from "../../../src/logic/print.js";
import { mergeAlikeConstants } from "../../../src/search/transformations/merge.js";

const SHAPES = [
  "I({A}B).",
  "I(<A, B, A>).",
  "step: I({X, A}k(B)) -> I(<B, X>).",
  "I(f(A, X)), I(Y) -> I({Y}(B)).",
  "I(A + B).",
  "I(f(A) + f(A) + B).",
  "P(A) | Q(B).",
  "P(A), Q(B) -> false.",
  "I(n(A, Kab)).",
  "I(X) -> I(h(X)).",
];
const PLAIN = ["a", "b", "c", "k1", "k10", "kA_'", "7", "end", "false", "k", "xor"];
const ODD = ["0", "00", "é", "aé", "f(a)", "(a + b)", "<a, b>"];
const values = fc.oneof({ arbitrary: fc.constantFrom(...PLAIN), weight: 6 }, fc.constantFrom(...ODD));
const shapes = fc.uniqueArray(fc.constantFrom(...SHAPES), { minLength: 1, maxLength: 4 });

const filled = (shape, a, b) => shape.replace(/\b[AB]\b/g, (name) => (name === "A" ? a : b));
const file = (lines) => `${lines.join("\n")}\nquery I(<k10, stranger>).`;
/** A comment of its own in each statement leaves no two of them spelt alike. */
const unlike = (lines) => file(lines.map((line, i) => line.replace(/\.$/, `/*${i}*/.`)));

const copiesIn = ({ problem }) => tableOf(problem).length - tableOf(problem).forms.length;

async function meaningOf(input) {
  const classification = classify(input);
  const labels = input.problem.clauses.map(({ label, variables }) => [label, variables]);
  return [await digestOf(input.problem), labels, classification.class, classification.terminates];
}

test("statements that are spelt alike mean what they mean alone, and stand where they are written", async () => {
  const rows = fc.array(fc.tuple(fc.nat(), fc.oneof({ arbitrary: values, weight: 30 }, fc.constant("X")), values), {
    minLength: 150,
    maxLength: 150,
  });
  let copies = 0;
  const property = fc.asyncProperty(shapes, rows, async (chosen, picks) => {
    const lines = picks.map(([pick, a, b]) => filled(chosen[pick % chosen.length], a, b));
    const [fast, slow] = [parse(file(lines)), parse(unlike(lines))];
    const remarks = (input) => [
      input.warnings.map(({ line, column, message }) => [line, column, message]),
      classify(input).obstacles.map(({ statement, reason }) => [placeOf(statement.span).line, reason]),
    ];
    expect(remarks(fast)).toEqual(remarks(slow));
    expect(await meaningOf(fast)).toEqual(await meaningOf(slow));
    expect(fast.problem.clauses.map(({ span }) => span.source.text.slice(span.start, span.end))).toEqual(lines);
    expect(copiesIn(slow)).toBe(0);
    copies += copiesIn(fast);
  });
  await fc.assert(property, { seed: 33, numRuns: 60, endOnFailure: true });
  expect(copies).toBeGreaterThan(1000);
});

function merged(problem) {
  const steps = mergeAlikeConstants.apply(problem);
  let next = steps.next();
  while (!next.done) next = steps.next();
  return next.value?.problem.clauses.map((clause) => showClause(clause));
}

test("a loop means its expansion, and merges as that does", async () => {
  const agents = Array.from({ length: 14 }, (_, i) => `a${i}`);
  let [copies, merges] = [0, 0];
  const property = fc.asyncProperty(shapes, fc.array(values, { maxLength: 3 }), async (body, others) => {
    const all = [...agents.slice(0, 9), ...others, ...agents.slice(9)];
    const looped = parse(file([`for A, B in ${all} do`, ...body, "end"]));
    const expanded = parse(unlike(all.flatMap((a) => all.flatMap((b) => body.map((shape) => filled(shape, a, b))))));
    const fewer = merged(looped.problem);
    expect(fewer?.length).toBe(merged(expanded.problem)?.length);
    expect(await meaningOf(looped)).toEqual(await meaningOf(expanded));
    expect(looped.problem.clauses.at(-1).choices.map(({ name, value }) => name + value.symbol.name)).toEqual([
      "Aa13",
      "Ba13",
    ]);
    copies += copiesIn(looped);
    merges += Number(fewer !== undefined);
  });
  await fc.assert(property, { seed: 34, numRuns: 40, endOnFailure: true });
  expect([copies > 5000, merges > 10]).toEqual([true, true]);
});

test("a loop's value that no clause mentions is still a stranger in a query", () => {
  const names = Array.from({ length: 20 }, (_, i) => `a${i}`);
  const input = parse(`for A in ${names} do for B in ${names}, secret do I(pk(A)). end end query I(secret).`);
  expect(copiesIn(input)).toBeGreaterThan(0);
  expect(input.warnings.map(({ message }) => message)).toEqual(["secret occurs nowhere but in the query"]);
});

test("an error after many copies has its own place", () => {
  const facts = Array.from({ length: 200 }, (_, i) => `I({k${i}}k).`);
  expect(() => parse([...facts, "I({k}k) I(a).", ...facts].join("\n"))).toThrow(/^input:201:9: expected/);
});
