// Generates the parsers and the embedded theories, then bundles the command, the library and the playground into dist/.
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import peggy from "peggy";
import { buildPlayground } from "./build-playground.mjs";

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
    mainFields: ["module", "main"],
    platform: "node",
    plugins: [lightCommander],
    minify: !process.env.HORNBEAM_DEBUG,
    // The global `performance` loads a dozen modules, and only its clock is used.
    banner: { js: "const performance = { now: () => 1000 * process.uptime() };" },
    write: false,
  }),
  build({ ...common, entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm", packages: "external" }),
]);

await buildPlayground();

// Pure ASCII is read fastest. What esbuild has not escaped stands in regular expressions, where an escape means the
// same.
const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(
  "dist/command.js",
  `(function (require, __filename, __dirname) {${outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape)}})`,
);

// Compiling would take longer than proving a small problem, so some are proved and the code that they needed is kept.
// Loading that code takes time too, so each format has its own.
const EXAMPLES = ["needham-schroeder", "cbc-needham-schroeder", "xor-pad"].map(
  (name) => `clauses/examples/${name}.clauses`,
);
const PROTOCOLS = ["needham-schroeder", "needham-schroeder-lowe", "otway-rees"].map(
  (name) => `clauses/protocols/${name}.AnB`,
);
const PROCESSES = ["needham-schroeder", "needham-schroeder-lowe", "signed-diffie-hellman"].map(
  (name) => `clauses/processes/${name}.pv`,
);
const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });
const converted = (target, extension) =>
  EXAMPLES.slice(0, 2).map((example, i) => {
    const file = `dist/warm-up-${i}.${extension}`;
    writeFileSync(file, node("bin/hornbeam.js", "convert", example, "--to", target));
    return file;
  });
const warmUp = (extension, files) => {
  writeFileSync(`dist/${extension}.cache`, "none yet");
  node("bin/warm-up.js", `dist/${extension}.cache`, ...files);
};
warmUp("clauses", EXAMPLES);
warmUp("anb", PROTOCOLS);
warmUp("pv", PROCESSES);
warmUp("horn", converted("horn", "horn"));
warmUp("p", converted("tptp", "p"));
for (const file of readdirSync("dist")) if (file.startsWith("warm-up-")) rmSync(`dist/${file}`);
