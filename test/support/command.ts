import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const COMMAND = resolve("bin/hornbeam.js");

export function hornbeam(args, options = {}) {
  return spawnSync(process.execPath, [COMMAND, ...args], { encoding: "utf8", ...options });
}

/** Returns a function that gives a path in a folder of the test file's own, and writes the file if given content. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), "hornbeam test "));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, content) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}
