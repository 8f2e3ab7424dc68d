import { expect, test } from "vitest";
import { decode, parse } from "../../src/index.js";

test("Windows-1252 is not Latin-1", () => {
  expect(decode(Uint8Array.of(0x61, 0x85, 0x20, 0x80, 0x93, 0x94, 0x9f, 0xe9), "x")).toBe("a… €“”Ÿé");
});

test.each(["…", "\u0085", "\u2028", "\u2029", "\f", "\v"])("%j ends no comment", (character) => {
  const clauses = (text, format) => parse(text, { format }).problem.clauses.length;
  expect(clauses(`I(a). % dropped${character} I(k).\nquery I(k).`, "clauses")).toBe(1);
  expect(clauses(`cnf(a, axiom, p). % dropped${character} cnf(b, axiom, ~p).\n`, "tptp")).toBe(1);
});

test.each(["\n", "\r", "\r\n"])("%j ends a comment", (end) => {
  expect(parse(`I(a). % kept${end}I(k). query I(k).`).problem.clauses).toHaveLength(2);
});
