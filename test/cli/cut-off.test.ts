import { afterEach, expect, test, vi } from "vitest";
import { LimitReached, timeLimit } from "../../src/base/limits.js";
import { writeOutputs } from "../../src/cli/outputs.js";
import { parse, prove } from "../../src/index.js";
import { print } from "../../src/node/terminal.js";
import { scratchFiles } from "../support/command.js";

vi.mock("../../src/node/terminal.js");
const file = scratchFiles();
afterEach(() => void (process.exitCode = undefined));

/** What is printed for an attack when writing it out reaches the time limit. */
async function cutOff(flags, name = "leak.clauses", text = "I(s). query I(s).") {
  const input = parse(text, { name });
  const report = await prove(input);
  const overrun = () => {
    throw new LimitReached(timeLimit(1));
  };
  const language = { ...input.language, storyOf: overrun, refutations: overrun };
  await writeOutputs({ ...input, language }, report, { timeout: 60, ...flags });
  return vi.mocked(print).mock.lastCall[0];
}

test("JSON keeps the verdict and the kind of evidence, without the story", async () => {
  const [query] = JSON.parse(await cutOff({ json: true })).queries;
  expect(query).toMatchObject({ verdict: "attack", evidence: "derivation" });
  expect(query.story).toBeUndefined();
});

test("--proof keeps the status line that other tools read", async () => {
  expect(await cutOff({ proof: "tstp" })).toBe("% SZS status Unsatisfiable for leak\n");
  const theorem = "fof(a, axiom, p). fof(c, conjecture, p).";
  expect(await cutOff({ proof: "tstp" }, "goal.p", theorem)).toBe("% SZS status Theorem for goal\n");
});

test("a drawing that is cut off sets the exit code", async () => {
  await cutOff({ svg: file("attack.svg") });
  expect(process.exitCode).toBe(3);
});
