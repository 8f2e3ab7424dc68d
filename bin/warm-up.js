// usage: warm-up.js BUNDLE[,PART...] FILE...  Proves the files in one process, and stores the code that was compiled for them.
const { existsSync, writeFileSync } = require("node:fs");
const { setFlagsFromString } = require("node:v8");

const [names, ...files] = process.argv.slice(2);
const [bundle, ...parts] = names.split(",");
// The first run chooses the bundle.
const runs = [
  [bundle === "command" ? "classify" : "prove", files[0]],
  ...files.map((file) => ["prove", file, "--json", ...(existsSync(`${file}l`) ? ["--lib", `${file}l`] : [])]),
];
const prepare = () => process.argv.splice(2, Infinity, ...runs.shift());

// The stored code marks the functions that reached the baseline compiler, and each later start would compile them all.
setFlagsFromString("--no-sparkplug");
prepare();
const { scripts, loaded, load, start } = require("./hornbeam.js");
process.on("beforeExit", () => {
  // Anything but a verdict fails the build.
  if (process.exitCode > 1) return;
  process.exitCode = 0;
  if (runs.length === 0) {
    // A part that no file needed must at least start.
    for (const part of parts) load(part);
    // The code is accepted only under the flags that it was stored with.
    setFlagsFromString("--sparkplug");
    for (const [part, script] of scripts) writeFileSync(`dist/${part}.cache`, script.createCachedData());
    return;
  }
  prepare();
  loaded.clear();
  setImmediate(start);
});
