// Generates a parser from each grammar, and for processes a second one that is faster but cannot say what is wrong.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import peggy from "peggy";

export function buildParsers() {
  for (const file of readdirSync("grammar")) write(basename(file, ".peggy"), generate(file, ["*"]));
  write("pv-quiet", quiet(generate("pv.peggy", ["Model", "Library", "LoneDefinition"])));
}

function generate(file, allowedStartRules) {
  const options = { output: "source", format: "es", allowedStartRules, grammarSource: file };
  return peggy.generate(readFileSync(`grammar/${file}`, "utf8"), options);
}

function write(name, code) {
  writeFileSync(`src/generated/${name}.js`, code);
  writeFileSync(`src/generated/${name}.d.ts`, "export function parse(text: string, options: object): unknown;\n");
}

/** Drops the record of what was expected, and rewrites what is slow before V8 optimises it. */
function quiet(code) {
  return code
    .replace(/^ *(?:if \(peg\$silentFails === 0\) .*|peg\$silentFails(?:\+\+|--);|const peg\$e\d+ = .*)\n/gm, "")
    .replace(/input\.substr\(peg\$currPos, \d+\) === (peg\$c\d+)/g, "input.startsWith($1, peg$$currPos)")
    .replace(/^ {2}(?:const|let) (?=peg\$)/gm, "  var ");
}
