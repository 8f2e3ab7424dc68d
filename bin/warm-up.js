// usage: warm-up.js BUNDLE FILE...  Proves the files in one process, and stores the code that was compiled for them.
const { writeFileSync } = require("node:fs");

const [bundle, ...files] = process.argv.slice(2);
// The first run chooses the bundle.
const runs = [
  [bundle === "command" ? "classify" : "prove", files[0]],
  ...files.map((file) => ["prove", file, "--json"]),
];
const prepare = () => process.argv.splice(2, Infinity, ...runs.shift());

prepare();
const { script, start } = require("./hornbeam.js");
process.on("beforeExit", () => {
  // Anything but a verdict fails the build.
  if (process.exitCode > 1) return;
  process.exitCode = 0;
  if (runs.length === 0) return writeFileSync(`dist/${bundle}.cache`, script.createCachedData());
  prepare();
  setImmediate(start);
});
