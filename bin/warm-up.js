// usage: warm-up.js BUNDLE FILE...  Proves the files in one process, and stores the code that was compiled for them.
const { writeFileSync } = require("node:fs");
const { setFlagsFromString } = require("node:v8");

const [bundle, ...files] = process.argv.slice(2);
// The first run chooses the bundle.
const runs = [
  [bundle === "command" ? "classify" : "prove", files[0]],
  ...files.map((file) => ["prove", file, "--json"]),
];
const prepare = () => process.argv.splice(2, Infinity, ...runs.shift());

// The stored code marks the functions that reached the baseline compiler, and each later start would compile them all.
setFlagsFromString("--no-sparkplug");
prepare();
const { script, start } = require("./hornbeam.js");
process.on("beforeExit", () => {
  // Anything but a verdict fails the build.
  if (process.exitCode > 1) return;
  process.exitCode = 0;
  if (runs.length === 0) {
    // The code is accepted only under the flags that it was stored with.
    setFlagsFromString("--sparkplug");
    return writeFileSync(`dist/${bundle}.cache`, script.createCachedData());
  }
  prepare();
  setImmediate(start);
});
