import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse as parseQuietly } from "../../../../src/generated/pv-quiet.js";
import { parse } from "../../../../src/generated/pv.js";
import { errorsOf, shown } from "./support.js";

test("both parsers take the same texts, and give the same trees", () => {
  const names = readdirSync("clauses/processes").filter((name) => name.endsWith(".pv"));
  const texts = names.map((name) => readFileSync(`clauses/processes/${name}`, "utf8"));
  const outcome = (parser, text) => {
    try {
      return JSON.stringify(parser(text, { startRule: "Model", forms: [], applied: new Set() }));
    } catch (error) {
      return error.name;
    }
  };
  const insertions = fc.constantFrom("", " ", "(*", "*)", "<-", "=", ";", "|", "{", "phase 1;", "event");
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.constantFrom(...texts), fc.nat(), fc.nat(3), insertions, (whole, place, length, insertion) => {
      const at = place % whole.length;
      const text = whole.slice(0, at) + insertion + whole.slice(at + length);
      outcomes.add(outcome(parse, text) === "SyntaxError");
      expect(outcome(parseQuietly, text)).toBe(outcome(parse, text));
    }),
    { seed: 1, numRuns: 300 },
  );
  expect(outcomes.size).toBe(2);
});

describe("a library's def", () => {
  const options = (text) => ({ libraries: [{ name: "l.pvl", text }] });
  const GOOD = "def D(f (* { *)) { (* } *) fun f(bitstring): bitstring. }\n";

  test("is read only if it is expanded, also by another def", () => {
    const library = options(`def Faulty(g) {\n  fun g(key) key. }\n${GOOD} def E(f) { expand D(f). }`);
    expect(shown("expand E(h). process out(c, h(a))", library)).toBe("out(h(a)); 0");
    expect(errorsOf("expand Faulty(h). process 0", library)).toEqual([expect.stringMatching(/^2:14.*expected ':'/)]);
  });

  test("cannot hide the declarations after it by lacking a body", () => {
    expect(errorsOf("process 0", options(`def Empty(g)\ntype t.\n${GOOD}`))[0]).toMatch(/^2:1.*expected '\{'/);
  });

  test("cannot hide the next def by lacking a body", () => {
    expect(errorsOf("expand D(h). process 0", options(`def Empty(g)\n${GOOD}`))[0]).toMatch(/^2:1.*expected '\{'/);
  });

  test("is not blamed for an error after it", () => {
    const library = options("def Faulty(g) { fun g(key) key. }\nfun h(key) key.");
    expect(errorsOf("process 0", library)).toEqual([expect.stringMatching(/^2:12.*expected ':'/)]);
  });

  test.each(["out(c, a) }", "if true then out(c, a) } else 0", "out(c, a) } (* *) ; 0"])(
    "keeps what stands between a mark that it opens and one that a later def closes: %s",
    (closing) => {
      const library = options(`def A(P) { let P = R { 0. }\nconst kept: bitstring.\ndef B(P) { let P = ${closing}. }`);
      expect(shown("process out(c, kept)", library)).toBe("out(kept); 0");
    },
  );

  test("may have a brace that CryptoVerif's marks leave open", () => {
    const library = options("def D(P) { let P = A { 0. }");
    expect(shown("expand D(Q). process Q", library)).toBe("Q{0}");
  });
});
