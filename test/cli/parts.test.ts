import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { cut } from "../../bin/build-parts.mjs";
import { scratchFiles } from "../support/command.js";

const file = scratchFiles();

const BUNDLE = `
// src/early.ts
var [ONE, TWO] = [1, 2];
function twice(Late) {
  return TWO * Late;
}
// src/own.ts
var offset = 10;
// src/late.ts
var Late = class {
  value = twice(ONE) + offset;
};
// src/entry.ts
require({ twice, made: () => new Late().value });
`;

test("a part shares its names with the others, and a later one is loaded when it is first needed", async () => {
  const parts = new Map(await cut(BUNDLE, { early: /^/, main: /own|entry/, late: /late/ }));
  const loaded = new Map();
  const { twice, made } = await new Promise((resolve) => {
    const load = (name) => {
      if (!loaded.has(name)) loaded.set(name, new Function(`return ${parts.get(name)}`)()(resolve, "", "", load));
      return loaded.get(name);
    };
    load("main");
  });
  expect([twice(4), ...loaded.keys()]).toEqual([8, "early", "main"]);
  expect([made(), ...loaded.keys()]).toEqual([12, "early", "main", "late"]);
});

test("the command runs without its stored code", () => {
  for (const folder of ["bin", "dist"])
    cpSync(folder, file(folder), { recursive: true, filter: (path) => !/(?:\.cache|types)$/.test(path) });
  const args = [file("bin/hornbeam.js"), "prove", "clauses/processes/needham-schroeder.pv"];
  expect(spawnSync(process.execPath, args, { encoding: "utf8" })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(": attack"),
    stderr: "",
  });
});
