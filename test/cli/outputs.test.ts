import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND, hornbeam, scratchFiles } from "../support/command.js";

const file = scratchFiles();
const LOWE = "clauses/protocols/needham-schroeder.AnB";

test("--report and --svg draw the sequence chart of a run", () => {
  const [page, chart] = [file("report.html"), file("attack.svg")];
  const { status, stdout } = hornbeam(["prove", LOWE, "--report", page, "--svg", chart]);
  expect(status).toBe(1);
  const svg = readFileSync(chart, "utf8");
  expect(svg).toMatch(/^<svg [^>]*aria-label="message sequence chart/);
  for (const heading of ["a as A", "b as B", "intruder"]) expect(svg).toContain(`>${heading}</text>`);
  const firstAttack = stdout.split("\n\n").find((paragraph) => paragraph.includes(": attack"));
  expect(svg.match(/>\d+\. /g)).toHaveLength(firstAttack.match(/^ +\d+\. /gm).length);
  expect(readFileSync(page, "utf8")).toContain(svg.trimEnd());
});

test("--svg writes nothing without an attack", () => {
  const { status, stderr } = hornbeam([
    "prove",
    file("safe.clauses", "I(a). P(b). query I(b)."),
    "--svg",
    file("none.svg"),
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining("no attack to draw")]);
  expect(() => readFileSync(file("none.svg"))).toThrow(/ENOENT/);
});

test("--proof prints the status and the refutation alone", () => {
  const { stdout } = hornbeam(["prove", file("easy.p", "fof(a, axiom, p). fof(g, conjecture, p)."), "--proof", "tstp"]);
  expect(stdout).toMatch(/^% SZS status Theorem for easy\n% SZS output start[^]*\$false[^]*SZS output end.*\n$/);
});

test("control characters reach neither the terminal nor a drawing", () => {
  const hostile = file("hostile.p", "fof('a\x1B[31mb', axiom, p('\uFFFE<x>')). fof(g, conjecture, p('\uFFFE<x>')).");
  const { stdout } = hornbeam(["prove", hostile, "--svg", file("hostile.svg")]);
  expect(stdout).toContain("a\uFFFD[31mb");
  expect(readFileSync(file("hostile.svg"), "utf8")).toContain("p(\uFFFD&#60;x&#62;)");
});

test("the verdict comes first and the count last, and the class only where it explains something", () => {
  const mixed = file("mixed.clauses", "I(a). P(b). query I(a). query I(b).");
  expect(hornbeam(["prove", mixed]).stdout).toMatch(/^I\(a\): attack[^]*\n2 queries: 1 secure, 1 attack\n$/);
  const shows = (...flags) => hornbeam(["prove", mixed, ...flags]).stdout.includes("class one-copy");
  expect([shows(), shows("--verbose"), shows("--strategy", "model:elements=2")]).toEqual([false, true, true]);
});

test("a closed pipe is silent", () => {
  const { stderr } = spawnSync("sh", ["-c", '"$0" "$1" --help | true', process.execPath, COMMAND], {
    encoding: "utf8",
  });
  expect(stderr).toBe("");
});

test("a file in the place of a command suggests prove", () => {
  expect(hornbeam([LOWE])).toMatchObject({ status: 2, stderr: expect.stringContaining(`hornbeam prove ${LOWE}`) });
});
