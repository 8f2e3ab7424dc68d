#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node starts it faster than a module.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

// In Node 20 inlining makes the optimiser so slow that hot code waits for it, and so does the end of the process.
if (process.versions.v8.startsWith("11.")) require("node:v8").setFlagsFromString("--no-turbo-inlining");

const filename = `${__dirname}/../dist/command.js`;
const format = /\.(anb|horn|p|pv)$/m.exec(process.argv.slice(2).join("\n").toLowerCase())?.[1] ?? "clauses";
// Another version of Node rejects the compiled code, and compiles the source instead.
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: readFileSync(`${__dirname}/../dist/${format}.cache`),
});
const start = () => script.runInThisContext()(require, __filename, __dirname);
module.exports = { script, start };
// Ending at once spares the time that Node takes to dismantle a large heap.
if (require.main === module) process.on("beforeExit", () => process.exit());
start();
