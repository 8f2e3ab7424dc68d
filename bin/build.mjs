// Generates the parsers and the embedded theories, then bundles the command and the library into dist/.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";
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
const [{ outputFiles }] = await Promise.all([
  build({
    ...common,
    entryPoints: ["src/cli/main.ts"],
    platform: "node",
    plugins: [lightCommander],
    minify: !process.env.HORNBEAM_DEBUG,
    // The global `performance` loads a dozen modules, and only its clock is used.
    banner: { js: "const performance = { now: () => 1000 * process.uptime() };" },
    write: false,
  }),
  build({ ...common, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm", packages: "external" }),
]);

// Pure ASCII is read fastest. What esbuild has not escaped stands in regular expressions, where an escape means the
// same.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(
  "dist/command.js",
  `(function (require, __filename, __dirname) {${outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape)}})`,
);

// Compiling would take longer than proving a small problem, so some are proved and the code that they needed is kept.
writeFileSync("dist/command.js.cache", "none yet");
const { status, stderr } = spawnSync(process.execPath, ["bin/warm-up.js"], { encoding: "utf8" });
if (status !== 0) throw new Error(`the warm-up failed:\n${stderr}`);
