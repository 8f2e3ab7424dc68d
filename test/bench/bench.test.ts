import { appendFileSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { hornbeam, scratchFiles } from "../support/command.js";

const file = scratchFiles();
const good = file("=good $(x).clauses", "% expect: attack\nI(s). query I(s).");
const other = file("other.p", "% Status   : Satisfiable\ncnf(a, axiom, p).");
const bench = (...args) => hornbeam(["bench", "--strategy", "ordered", ...args], { cwd: file("") });
const rowsOf = (path) => readFileSync(path, "utf8").trim().split("\n");
const peer = (name, script) => ["--peer", `${name}="${process.execPath}" "${file(`${name}.cjs`, script)}" {tptp}`];

test("shards merge into the whole, and a rerun repeats only what is missing", () => {
  const [first, second, all] = ["1.jsonl", "2.jsonl", "all.jsonl"].map((name) => file(name));
  bench(good, other, "--shard", "1/2", "--out", first);
  bench(good, other, "--shard", "2/2", "--out", second);
  expect(hornbeam(["bench", "--merge", first, second, first, "--out", all]).stdout).toMatch(/ordered +2 +2 +0/);
  expect(rowsOf(all)).toHaveLength(2);

  const [stored] = rowsOf(first);
  appendFileSync(first, stored.slice(0, 50));
  expect(bench(good, other, "--out", first).stdout).toMatch(/ordered +2 +2 +0/);
  expect(rowsOf(first)).toEqual([stored, stored.slice(0, 50), expect.stringContaining("other.p")]);
});

test("a wrong answer and a disagreement fail the run", () => {
  const { status, stderr } = bench(good, ...peer("liar", "console.log('% SZS status Satisfiable')"));
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /WRONG .*liar says secure for query 1, expected attack\nDISAGREEMENT .*liar says secure and ordered says attack/,
  );
});

test("a crash and a time-out are rows, and names stay text", () => {
  const [csv, html] = [file("out.csv"), file("out.html")];
  const peers = [
    ...peer("crashes", "console.error('<boom>'); process.exit(9)"),
    ...peer("sleeps", "setInterval(() => {}, 1000)"),
  ];
  expect(bench(good, "--timeout", "2", "--jobs", "3", "--csv", csv, "--html", html, ...peers).status).toBe(0);
  const outcomes = rowsOf(csv)
    .slice(1)
    .map((line) => line.split(",").slice(0, 4).join(" "));
  expect(outcomes).toEqual(
    ["ordered 1 finished", "crashes 1 crash", "sleeps 1 timeout"].map((end) => `'=good $(x).clauses ${end}`),
  );
  expect(readFileSync(html, "utf8").match(/<svg/g)).toHaveLength(3);
});

test("results of version 1 open, and those of a later version are refused", () => {
  expect(hornbeam(["bench", "--merge", "test/bench/results-v1.jsonl"]).stdout).toMatch(
    /auto +1 +1 +0 +0.25 +40 +30 +60\ne +0 /,
  );
  const later = file(
    "later.jsonl",
    readFileSync("test/bench/results-v1.jsonl", "utf8").replace('"version":1', '"version":2'),
  );
  expect(hornbeam(["bench", "--merge", later])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/only results of version 1/),
  });
});
