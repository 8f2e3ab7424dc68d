#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node starts it faster than a module.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const filename = `${__dirname}/../dist/command.js`;
// Another version of Node rejects the compiled code, and compiles the source instead.
const script = new Script(readFileSync(filename, "latin1"), {
  filename,
  cachedData: readFileSync(`${filename}.cache`),
});
script.runInThisContext()(require, __filename, __dirname);
module.exports = script;
