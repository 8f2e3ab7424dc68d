import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { placeOf } from "../../../../src/base/source.js";
import { parse, prove } from "../../../../src/index.js";
import { blockedWarnings } from "../../../../src/lang/pv/vacuity/blocked.js";
import { moves, start } from "../../../support/naive-explorer.js";
import { processes } from "../../../support/random-processes.js";
import { read } from "../models.js";

const lines = (warnings) => warnings.map(({ line, code, message }) => `${line} ${code}: ${message}`);
const blocked = (process, declarations = "") =>
  lines(blockedWarnings(read(`${declarations} process ${process}`).model));

describe("a secret", () => {
  const codes = (text) => read(text).warnings.map(({ code }) => code);

  test.each([
    ["unused-secret", "query attacker(s). process out(c, t)"],
    ["unused-secret", "query attacker(h(s)). let P = out(c, s). process 0"],
    ["unused-secret", "query attacker(new n). process new n: bitstring; out(c, a)"],
    ["unused-secret", "query secret n. process new n: bitstring; out(c, a)"],
    ["shadowed-secret", "query attacker(s). process let s = h(k) in out(c, s)"],
    ["shadowed-secret", "query attacker(s). process out(c, h(s)); new s: bitstring; out(c, s)"],
  ])("is a %s in %s", (code, text) => {
    expect(codes(text)).toEqual([code]);
  });

  test.each([
    "query attacker(s). let P(s: bitstring) = out(c, h(s)). process P(s)",
    "query attacker(s). reduc leak(h(a)) = s. process 0",
    "query attacker(a). process 0",
    "query secret x. process new n: bitstring; let x = n in out(c, n)",
  ])("draws no warning in %s", (text) => {
    expect(codes(text)).toEqual([]);
  });
});

describe("a step that stops every honest run", () => {
  const RECEIVER = "in(c, m: bitstring);\nlet (x: bitstring, =a) = dec(m, k) in event finish(x); out(c, h((x, k)))";

  test("is shown with what it needs and what is sent", () => {
    expect(blocked(`(new n: bitstring; out(c, enc((a, n), k)))\n| ${RECEIVER}`)).toEqual([
      "8 blocked: no honest run gets past this pattern: it needs enc((x, a), k) from the input on line 7, and the nearest that is sent is enc((a, n), k), on line 6",
    ]);
  });

  test("is shown alone, without those that wait for it", () => {
    const sender = "(new n: bitstring; out(c, enc((a, n), k)); in(c, =h((n, k))); event start(n))";
    expect(blocked(`${sender}\n| ${RECEIVER}`).map((line) => line[0])).toEqual(["8"]);
  });

  test("is found although the attacker could get past it", () => {
    expect(blocked("out(c, enc(s, b)) | in(c, m: bitstring); let x = dec(m, a) in event finish(x)")).toHaveLength(1);
  });

  test("is shown with the values that it compares", () => {
    expect(blocked("in(c, m: bitstring); if h(m) = enc(m, k) then event finish(m)")).toEqual([
      "6 blocked: no honest run gets past this test: it compares h(m) with enc(m, k)",
    ]);
  });

  test.each([
    ["a run that works", `(new n: bitstring; out(c, enc((n, a), k))) | ${RECEIVER}`],
    ["a partner that the network names", "in(c, (x: bitstring, y: bitstring)); if x = a && y <> b then event start(y)"],
    ["an option that is off", "if a = b then out(c, h(s))"],
    ["an alarm", "in(c, =k); out(c, s)", "query attacker(s)."],
    ["one copy of a macro", "P(a) | P(k)", "let P(x: bitstring) = in(c, =x); event start(x)."],
  ])("is not seen in %s", (_, process, declarations) => {
    expect(blocked(process, declarations)).toEqual([]);
  });

  test("is passed by no run of the naive semantics", () => {
    const below = (step) =>
      step ? [step, ...[step.next, step.otherwise, ...(step.branches ?? [])].flatMap(below)] : [];
    let warnings = 0;
    for (const random of fc.sample(processes(["passive", "tables", "channels"]), { seed: 17, numRuns: 25 })) {
      const states = [start(random)];
      for (const state of states)
        if (states.length < 150) states.push(...moves(state, () => []).map((move) => move.state));
      const visited = new Set(states.flatMap(({ threads }) => threads.map(({ step }) => step)));
      for (const { line } of blockedWarnings(parse(random.text, { name: "random.pv" }).model)) {
        const { next } = below(random.process).find((step) => step.line === line);
        expect(
          below(next).filter((step) => visited.has(step)),
          `line ${line} of\n${random.text}`,
        ).toEqual([]);
        warnings++;
      }
    }
    expect(warnings).toBeGreaterThan(4);
  });
});

test("a report warns of a premise that never holds, and lists what is unreachable", async () => {
  const input = read(`query x: bitstring; event(finish(x)) ==> event(start(x)); event(start(x)) ==> x = a.
    process event start(a); in(c, y: bitstring);
    if y = k then in(c, z: bitstring);
    if z = a then event finish(z)`);
  const { warnings, coverage } = await prove(input, { coverage: true });
  expect(warnings.map(({ line, code }) => `${line} ${code}`)).toEqual(["8 blocked", "6 empty-premise"]);
  expect(coverage.map(({ span, fires }) => `${placeOf(span).line} ${fires}`)).toEqual([
    "8 never",
    "8 never",
    "9 never",
  ]);
});
