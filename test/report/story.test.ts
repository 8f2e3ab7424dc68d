import { expect, test } from "vitest";
import { parse, prove, toHtml, toJson, toSvg } from "../../src/index.js";

async function story(text, options) {
  const input = parse(text);
  return toJson(input, await prove(input, { strategy: "ordered" }), options).queries[0].story;
}

const ORACLE = "use dolev_yao.\nsent: I(<a, {s}k>).\noracle: I({X}k) -> I(h(X)).\nquery I(h(s)).";

test("a story names the clauses and their values, and folds projections", async () => {
  expect(await story(ORACLE)).toEqual([
    "1. sent gives <a, {s}k>",
    "2. oracle [X = s] on 1 gives h(s)",
    "3. by 2 the query holds: I(h(s))",
  ]);
  expect((await story(ORACLE, { verbose: true }))[1]).toBe("2. second [X = a, Y = {s}k] on 1 gives {s}k");
});

test("a run of additions is one step", async () => {
  expect((await story("use xor. I(a + b). I(b + c). I(c + a + s). query I(s)."))[3]).toBe(
    "4. xor of 1, 2 and 3 gives s",
  );
});

test("each case of a split is supposed or left over", async () => {
  const lines = (await story("choice: p | q. p -> goal. q -> goal. query goal.")).join("\n");
  expect(lines).toMatch(/^1\. choice gives p or q\n2\. suppose [pq]\n[^]*so 1 leaves [pq]\n/);
});

test("a term that doubles at every step stays short", async () => {
  const rules = Array.from({ length: 40 }, (_, i) => `P${i}(X) -> P${i + 1}(<X, X>).`).join("\n");
  const input = parse(`P0(a). ${rules} query P40(X).`);
  const { story: lines } = toJson(input, await prove(input, { strategy: "forward" })).queries[0];
  expect(lines.join("\n").length).toBeLessThan(30_000);
  expect(lines.join("\n")).toMatch(/where #1 = /);
});

test("users' text stays text in the page and the picture", async () => {
  const input = parse("cnf('<script>', axiom, p('</svg>&')). cnf(b, axiom, ~p(X)).", { name: "<b>.p" });
  const report = await prove(input);
  for (const text of [toHtml(input, report), toSvg(input, report)]) {
    expect(text).not.toMatch(/<script>|<b>|<\/svg>&/);
    expect(text).toContain("&#60;/svg&#62;&#38;");
  }
});
