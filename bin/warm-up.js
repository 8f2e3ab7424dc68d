// usage: warm-up.js OUT FILE...  Proves the files in one process, and stores the code that was compiled for them.
const { writeFileSync } = require("node:fs");

const [out, ...files] = process.argv.slice(2);
const runs = [[files[0]], ...files.map((file) => [file, "--json"])];
const prepare = () => process.argv.splice(2, Infinity, "prove", ...runs.shift());

prepare();
const { script, start } = require("./hornbeam.js");
process.on("beforeExit", () => {
  // Anything but a verdict fails the build.
  if (process.exitCode > 1) return;
  process.exitCode = 0;
  if (runs.length === 0) return writeFileSync(out, script.createCachedData());
  prepare();
  setImmediate(start);
});
