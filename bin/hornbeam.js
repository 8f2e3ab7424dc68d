#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node starts it faster than a module.
const { closeSync, openSync, readSync } = require("node:fs");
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

/** By the name of a bundle or of one of its parts: its code, and what it returned. */
const [scripts, loaded] = [new Map(), new Map()];
/** One buffer, larger than any of them, serves all files, since touching fresh memory is most of what reading costs. */
const buffer = Buffer.allocUnsafeSlow(2 ** 23);

function load(part) {
  if (!scripts.has(part)) scripts.set(part, compile(`${__dirname}/../dist/${part}`));
  if (!loaded.has(part)) loaded.set(part, scripts.get(part).runInThisContext()(require, __filename, __dirname, load));
  return loaded.get(part);
}

/** Another version of Node rejects the stored code, and compiles the source instead. */
function compile(stem) {
  const source = read(`${stem}.js`).toString("latin1");
  return new Script(source, { filename: `${stem}.js`, cachedData: storedCode(stem) });
}

/** It only saves time, so the command must run without it. */
function storedCode(stem) {
  try {
    return read(`${stem}.cache`);
  } catch {
    return undefined;
  }
}

function read(path) {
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

// Node 20's defaults suit a server.
const FLAGS = [
  // Its compilers, above all when they inline, take more time than they save on all but the hottest code.
  "--no-turbo-inlining --interrupt-budget=400000 --interrupt-budget-factor-for-feedback-allocation=48",
  // Fresh pages for a growing young generation cost more than collecting a small one often, which needs no more threads.
  "--semi-space-growth-factor=1 --no-parallel-scavenge --no-concurrent-array-buffer-sweeping --no-minor-gc-task",
];
if (process.versions.v8.startsWith("11.3.")) v8().setFlagsFromString(FLAGS.join(" "));

const bundle = bundleFor(process.argv.slice(2));
const start = () => load(bundle);
module.exports = { scripts, loaded, load, start };
// Ending at once spares the time that Node takes to dismantle a large heap.
if (require.main === module) process.on("beforeExit", () => process.exit());
start();
