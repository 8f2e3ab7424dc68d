import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect, test } from "vitest";
import { COMMAND, hornbeam, scratchFiles } from "../support/command.js";

const file = scratchFiles();
const values = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join();
const huge = file(
  "huge.clauses",
  `for A, B in ${values(1500, (i) => `f(a${i})`)} do I(g(${values(20, (i) => `h${i}(A, B)`)})). end`,
);

test.each([
  ["prove", "--timeout", "0.5", /time limit of 0.5 s was reached while reading/],
  ["classify", "--memory", "150", /memory limit of 150 MB was reached while reading/],
])("%s %s %s holds while the file is read", (command, flag, value, message) => {
  expect(hornbeam([command, huge, flag, value])).toMatchObject({ status: 3, stderr: expect.stringMatching(message) });
});

test("Ctrl-C holds while the file is read", async () => {
  const child = spawn(process.execPath, [COMMAND, "prove", "-"]);
  // The write ends only once the command is reading, since it is larger than a pipe holds.
  const text = `${" ".repeat(2 ** 21)}include ${JSON.stringify(huge)}.`;
  await new Promise((resolve) => child.stdin.end(text, resolve));
  child.kill("SIGINT");
  const [[message], [status]] = await Promise.all([once(child.stderr, "data"), once(child, "exit")]);
  expect([status, String(message)]).toEqual([3, expect.stringContaining("interrupted while reading")]);
});

test("a limit that the cuts of cbc pass is an error, and they are not dropped", () => {
  // With `use`, the theories, the fact, the query and the loop, these make exactly the limit.
  const loops = `for A, B in ${values(1581, (i) => `p${i}`)} do P(A, B). end for A in ${values(427, (i) => `q${i}`)} do Q(A). end`;
  const text = `use dolev_yao, cbc. I({a, b, c}k). query I({a, b}k). ${loops}`;
  expect(hornbeam(["classify", file("cuts.clauses", text)])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^theory cbc.*limit/),
  });
});
