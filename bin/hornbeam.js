#!/usr/bin/env node
// CommonJS, by the package.json beside it, because Node starts it faster than a module.
require("../dist/cli.cjs");
