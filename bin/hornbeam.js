#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node starts it faster than a module.
const { readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const folder = `${__dirname}/../dist`;
const filename = `${folder}/cli.cjs`;
const source = `(function (require, __filename, __dirname) {${readFileSync(filename, "utf8")}\n})`;
// Another version of Node rejects the compiled code, and compiles the source instead.
new Script(source, { filename, cachedData: readFileSync(`${folder}/cli.cache`) }).runInThisContext()(require, filename, folder);
