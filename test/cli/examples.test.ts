import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { classify, parse, prove } from "../../src/index.js";

const files = ["clauses/examples", "clauses/protocols", "clauses/processes"].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => !name.endsWith(".pvl"))
    .map((name) => `${folder}/${name}`),
);

async function run(name, options) {
  const input = parse(readFileSync(name, "utf8"), { name, ...options });
  expect(input.warnings).toEqual([]);
  return prove(input);
}

test.each(files)("%s has the verdicts that it states", async (name) => {
  const text = readFileSync(name, "utf8");
  const report = await run(name, {
    theories: /flags: .*--theory (\S+)/.exec(text)?.slice(1),
    xor: /flags: .*--xor (\S+)/.exec(text)?.[1],
    libraries: /flags: .*--lib (\S+)/
      .exec(text)
      ?.slice(1)
      .map((path) => ({ name: path, text: readFileSync(path, "utf8") })),
    clock: /flags: .*--clock (\S+)/.exec(text)?.[1],
  });
  expect(report.queries.map(({ verdict }) => verdict).join(" ")).toBe(/expect: ([a-z -]*[a-z])/.exec(text)[1]);
});

test.each(files.filter((name) => name.endsWith(".clauses")))("%s lies in the class that it states", (name) => {
  const text = readFileSync(name, "utf8");
  expect(classify(parse(text, { name })).class ?? "none").toBe(/class: (.*)/.exec(text)[1]);
});

test.each([
  ["otway-rees", [], "attack"],
  ["neuman-stubblebine", [], "attack"],
  ["xor-nsl", [], "attack"],
  ["xor-nsl-fixed", [], "secure"],
  ["needham-schroeder-shared", ["cbc"], "attack"],
  ["needham-schroeder-shared-fixed", ["cbc"], "attack"],
])("%s, untyped, with the theories %j: %s", async (name, theories, verdict) => {
  expect((await run(`clauses/protocols/${name}.AnB`, { untyped: true, theories })).queries[0].verdict).toBe(verdict);
});
