/*
 * Follows each page as a reader would. A block after "Save this as `NAME`:" is written to that file, a diff block is
 * applied to it, and each line "$ hornbeam ..." is run. The lines under it must appear in its output, in order.
 */
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { expect, test } from "vitest";
import { COMMAND, scratchFiles } from "../support/command.js";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(page, "utf8");
const file = scratchFiles();
for (const folder of ["clauses", "bin"]) symlinkSync(resolve(folder), file(folder));

/** Which strategy is first, and when, depends on the machine. */
const steady = (line) => line.replace(/\(\w+, [\d.]+ s, .*/, "").trim();

function run(command, shown) {
  const script = `hornbeam() { "$0" "$COMMAND" "$@"; }; ${command} 2>&1`;
  const { stdout, status } = spawnSync("sh", ["-c", script, process.execPath], {
    cwd: file(""),
    encoding: "utf8",
    env: { ...process.env, COMMAND },
  });
  expect([0, 1, 3], stdout).toContain(status);
  let rest = stdout.split("\n").map(steady);
  for (const line of shown.map(steady).filter((text) => text !== "" && text !== "...")) {
    const at = rest.findIndex((printed) => printed.startsWith(line));
    expect(at, `${command} does not print "${line}":\n${stdout}`).not.toBe(-1);
    rest = rest.slice(at + 1);
  }
}

function patched(text, diff) {
  for (const [, removed, added] of diff.matchAll(/((?:^-.*\n)+)((?:^\+.*\n)*)/gm)) {
    const [before, after] = [removed, added].map((lines) => lines.replace(/^./gm, ""));
    expect(text).toContain(before);
    text = text.replace(before, () => after);
  }
  return text;
}

test.each(pages.filter((page) => textOf(page).includes("\n$ hornbeam ")))(
  "the commands in %s print what it shows",
  (page) => {
    let saved;
    for (const [, name, kind, block] of textOf(page).matchAll(/(?:as\s`([^`]+)`:\n\n)?^```(\w*)\n([^]*?)^```/gm)) {
      if (name) saved = file(name, block) && name;
      else if (kind === "diff") file(saved, patched(textOf(file(saved)), block));
      for (const part of block.split(/^\$ /m).slice(1)) run(part.split("\n")[0], part.split("\n").slice(1));
    }
    expect.hasAssertions();
  },
);

test.each(pages)("the links in %s lead somewhere", (page) => {
  const anchorsOf = (path) =>
    Array.from(textOf(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = [
    ...textOf(page)
      .replace(/```[^]*?```|`.*?`/g, "")
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
  ].filter(([, target, anchor]) => {
    const path = target ? resolve(dirname(page), target) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
