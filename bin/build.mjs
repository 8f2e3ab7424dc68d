// Generates the parsers and the embedded theories, then bundles the command and the library into dist/.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "esbuild";
import peggy from "peggy";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
mkdirSync("src/generated", { recursive: true });

const filesIn = (folder) =>
  readdirSync(folder).map((file) => [basename(file, extname(file)), readFileSync(`${folder}/${file}`, "utf8")]);

for (const [name, grammar] of filesIn("grammar")) {
  const options = { output: "source", format: "es", allowedStartRules: ["*"], grammarSource: name };
  writeFileSync(`src/generated/${name}.js`, peggy.generate(grammar, options));
  writeFileSync(`src/generated/${name}.d.ts`, "export function parse(text: string, options: object): unknown;\n");
}

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
writeFileSync(
  "src/generated/embedded.ts",
  `export const VERSION: string = ${JSON.stringify(version)};\n` +
    `export const THEORIES: ReadonlyMap<string, string> = new Map(${JSON.stringify(filesIn("clauses/theories"))});\n`,
);

// Commander loads child_process, the slowest of its imports, for a feature that hornbeam does not use.
const lightCommander = {
  name: "light-commander",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("commander") ? { path: "unused", namespace: "empty" } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: "empty" }, () => ({ contents: "" }));
  },
};

const common = { bundle: true, target: "node20", logLevel: "warning" };
await Promise.all([
  build({ ...common, entryPoints: ["src/cli/main.ts"], outfile: "dist/cli.cjs", platform: "node", plugins: [lightCommander] }),
  build({ ...common, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm", packages: "external" }),
]);

// Compiling the bundle would take longer than proving a small problem, so bin/hornbeam.js loads it compiled.
const source = `(function (require, __filename, __dirname) {${readFileSync("dist/cli.cjs", "utf8")}\n})`;
setFlagsFromString("--no-lazy");
const script = new Script(source);
setFlagsFromString("--lazy");
writeFileSync("dist/cli.cache", script.createCachedData());
