// Runs the command on some examples in one process, and stores the code that was compiled for them.
const { writeFileSync } = require("node:fs");

const runs = [
  ["clauses/examples/needham-schroeder.clauses"],
  ["clauses/examples/cbc-needham-schroeder.clauses", "--json"],
  ["clauses/examples/cbc-needham-schroeder-fixed.clauses", "--json"],
  ["clauses/examples/xor-nsl.clauses", "--json"],
];
const prepare = () => process.argv.splice(2, Infinity, "prove", ...runs.shift());

prepare();
const { script, start } = require("./hornbeam.js");
process.on("beforeExit", () => {
  if (process.exitCode > 1) return;
  process.exitCode = 0;
  if (runs.length === 0) return writeFileSync("dist/command.js.cache", script.createCachedData());
  prepare();
  setImmediate(start);
});
