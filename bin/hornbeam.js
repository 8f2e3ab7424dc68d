#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node starts it faster than a module.
const { closeSync, openSync, readSync, statSync } = require("node:fs");
const { Script } = require("node:vm");

/** By extension: the bundle that holds only `prove` and that language. */
const BUNDLES = new Map([
  ["clauses", "clauses"],
  ["horn", "horn"],
  ["horntype", "horn"],
  ["p", "tptp"],
  ["anb", "anb"],
  ["pv", "pv"],
]);

/** The whole command, unless the language is certain. A word that follows no option with a value can only be the file. */
function bundleFor(words) {
  if (words[0] !== "prove" || words.some((word) => word.startsWith("--format"))) return "command";
  const file = words.slice(1).find((word, i) => !word.startsWith("-") && !/^-(?!-json$)/.test(words[i]));
  return BUNDLES.get(/\.(\w+)$/.exec(file ?? "")?.[1].toLowerCase()) ?? "command";
}

/** Another version of Node rejects the compiled code, and compiles the source instead. */
function load(bundle) {
  const [filename, cache] = ["js", "cache"].map((extension) => `${__dirname}/../dist/${bundle}.${extension}`);
  // One buffer serves both files, since touching fresh memory is most of what reading them costs.
  const buffer = Buffer.allocUnsafeSlow(Math.max(statSync(filename).size, statSync(cache).size));
  const source = readInto(buffer, filename).toString("latin1");
  return new Script(source, { filename, cachedData: readInto(buffer, cache) });
}

function readInto(buffer, path) {
  const file = openSync(path);
  let [length, count] = [0, 0];
  do {
    count = readSync(file, buffer, length, buffer.length - length);
    length += count;
  } while (count > 0);
  closeSync(file);
  return buffer.subarray(0, length);
}

/** `node:v8` loads all of Node's streams. Node 20 still offers the binding beneath it, though it warns against that. */
function v8() {
  const { noDeprecation } = process;
  process.noDeprecation = true;
  try {
    return process.binding("v8");
  } catch {
    return require("node:v8");
  } finally {
    process.noDeprecation = noDeprecation;
  }
}

// Node 20's defaults suit a server. Here its optimiser, above all when it inlines, takes more time than it saves on all
// but the hottest code, and fresh pages for a growing young generation cost more than collecting a small one often.
if (process.versions.v8.startsWith("11.3."))
  v8().setFlagsFromString("--no-turbo-inlining --interrupt-budget=400000 --semi-space-growth-factor=1");

const script = load(bundleFor(process.argv.slice(2)));
const start = () => script.runInThisContext()(require, __filename, __dirname);
module.exports = { script, start };
// Ending at once spares the time that Node takes to dismantle a large heap.
if (require.main === module) process.on("beforeExit", () => process.exit());
start();
