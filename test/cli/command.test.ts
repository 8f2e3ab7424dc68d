import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, hornbeam, scratchFiles } from "../support/command.js";

const file = scratchFiles();
const secure = file("safe.CLAUSES", "use dolev_yao. I({s}k). query secret: I( s ).");
const broken = file("broken.clauses", 'include "safe.CLAUSES". I(k).');
const endless = file(
  "endless.clauses",
  "P(a, a). P(X, Y), P(Y, Z) -> P(f(X, Z), Y). P(X, X), Q(X) -> I(s). Q(b). query P(a, a). query I(s).",
);

test.each([
  [["prove", secure], 0, /secret: I\( s \): secure/],
  // The extension of an option's value, or one that --format overrules, must not choose the language.
  [["prove", "--certificate", file("out.pv"), secure], 0, /secure/],
  [["prove", file("clauses.pv", "use dolev_yao. I({s}k). query I(s)."), "--format=clauses"], 0, /secure/],
  [["prove", "--json", secure], 0, /"secure"/],
  [["prove", broken], 1, /attack \(.*checked\)/],
  [["prove", broken, "--strategy", "model:elements=2"], 3, /unknown/],
  [["classify", endless], 0, /endless.clauses:1:10: it has several variables/],
  [["strategies"], 0, /ratio=5/],
  [["deduce", "s", "{s}k", "k"], 1, /derivable as decrypt\(m1, m2\)/],
])("%j exits with %i", (args, status, output) => {
  expect(hornbeam(args)).toMatchObject({ status, stdout: expect.stringMatching(output), stderr: "" });
});

test.each([
  [["prove", file("missing.clauses")], /no such file/],
  [["prove", file(""), "--format", "clauses"], /a folder/],
  [["prove", file("bad.clauses", "I(a.")], /bad.clauses:1:4: error: expected.*\n {2}I\(a\.\n {5}\^\n$/],
  [["prove", secure, "--strategy", "ordred"], /did you mean ordered/],
  [["prove", secure, "--timeout", "soon"], /positive number/],
  [["prove", secure, "--certificate", secure], /overwrite the input/],
  [["check", secure, secure], /not JSON/],
])("%j is refused", (args, message) => {
  expect(hornbeam(args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("JSON from standard input has the fields of the contract", () => {
  const report = JSON.parse(hornbeam(["prove", "-", "--json"], { input: readFileSync(secure) }).stdout);
  const query = {
    query: "I( s )",
    verdict: "secure",
    strategy: "selection",
    checked: false,
    seconds: expect.any(Number),
  };
  expect(report).toMatchObject({ class: "one-copy", queries: [query] });
});

test("a certificate holds for its own problem only", () => {
  const [proof, attack] = [file("proof.json"), file("attack.json")];
  hornbeam(["prove", secure, "--certificate", proof]);
  hornbeam(["prove", broken, "--certificate", attack]);
  const statuses = [
    [secure, proof],
    [broken, attack],
    [broken, proof],
    [secure, attack],
  ].map((args) => hornbeam(["check", ...args]).status);
  expect(statuses).toEqual([0, 0, 1, 1]);
});

test.each([
  [["--timeout", "0.6"], "time", /time limit/],
  [["--memory", "85"], "memory", /memory limit of 85 MB/],
])("%j ends with the verdicts so far", (flags, limit, reason) => {
  const { queries } = JSON.parse(hornbeam(["prove", endless, "--json", "--strategy", "forward", ...flags]).stdout);
  expect(queries).toMatchObject([
    { verdict: "attack" },
    { verdict: "unknown", limit, reason: expect.stringMatching(reason) },
  ]);
});

test("Ctrl-C ends with the verdicts so far", async () => {
  // The warning tells that the file has been read, and the search starts straight after.
  const warned = file("warned.clauses", `${readFileSync(endless)} Unconcluded -> I(a).`);
  const child = spawn(process.execPath, [COMMAND, "prove", warned, "--strategy", "forward"]);
  await once(child.stderr, "data");
  setTimeout(() => child.kill("SIGINT"), 500);
  const [output] = await once(child.stdout, "data");
  expect(String(output)).toMatch(/P\(a, a\): attack[^]*I\(s\): unknown \(interrupted\)/);
});

test("the library needs none of Node's modules", () => {
  const imports = [...readFileSync("dist/index.js", "utf8").matchAll(/^import .* from "(.*)"/gm)].map(
    (found) => found[1],
  );
  expect(new Set(imports)).toEqual(new Set(["heap-js"]));
});
