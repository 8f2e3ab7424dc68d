// Bundles the whole command, and `prove` once more with each language alone. Loading code takes longer than proving a
// small problem, and compiling it longer still, so each bundle proves some examples and keeps the code that they needed.
import { execFile } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { build } from "esbuild";

const examples = (folder, extension, names) => names.map((name) => `clauses/${folder}/${name}.${extension}`);
const CLAUSES = examples("examples", "clauses", ["needham-schroeder", "cbc-needham-schroeder", "xor-pad"]);
const PROTOCOLS = examples("protocols", "AnB", ["needham-schroeder", "needham-schroeder-lowe", "otway-rees"]);
const PROCESSES = examples("processes", "pv", [
  "needham-schroeder",
  "signed-diffie-hellman",
  "wide-mouthed-frog",
  "swapped-fields",
]);

export async function buildCommand() {
  await bundle("command", "src/cli/main.ts", []);
  await warmUp("command", [CLAUSES[0], PROCESSES[0]]);
  const horn = await converted("horn", "horn");
  const tptp = await converted("tptp", "p");
  await Promise.all(
    Object.entries({ clauses: CLAUSES, anb: PROTOCOLS, pv: PROCESSES, horn, tptp }).map(async ([folder, files]) => {
      await bundle(folder, "src/cli/main-prove.ts", [onlyLanguagesOf(folder)]);
      await warmUp(folder, files);
    }),
  );
  for (const file of [...horn, ...tptp]) rmSync(file);
}

async function bundle(name, entry, plugins) {
  const { outputFiles } = await build({
    bundle: true,
    target: "node20",
    logLevel: "warning",
    entryPoints: [entry],
    mainFields: ["module", "main"],
    platform: "node",
    plugins: [lightCommander, ...plugins],
    minify: !process.env.HORNBEAM_DEBUG,
    // The global `performance` loads a dozen modules, and only its clock is used.
    banner: { js: "const performance = { now: () => 1000 * process.uptime() };" },
    write: false,
  });
  // Pure ASCII is read fastest. What esbuild has not escaped stands in regular expressions, where an escape means the
  // same.
  const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const code = outputFiles[0].text.replace(/[\u0080-\uffff]/g, escape);
  writeFileSync(`dist/${name}.js`, `(function (require, __filename, __dirname) {${code}})`);
}

// Commander loads child_process for a feature that hornbeam does not use, and a module for the global `process`.
const STAND_INS = { "node:child_process": "", "node:process": "module.exports = process;" };
const lightCommander = {
  name: "light-commander",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ importer, path }) =>
      importer.includes("commander") && path in STAND_INS ? { path, namespace: "stand-in" } : undefined,
    );
    bundler.onLoad({ filter: /^/, namespace: "stand-in" }, ({ path }) => ({ contents: STAND_INS[path] }));
  },
};

const onlyLanguagesOf = (folder) => ({
  name: "one-language",
  setup(bundler) {
    bundler.onLoad({ filter: /verify[\\/]languages\.ts$/ }, () => ({
      contents: `import * as all from "../lang/${folder}/language.js"; export const LANGUAGES = Object.values(all);`,
    }));
  },
});

const node = async (...args) => (await promisify(execFile)(process.execPath, args)).stdout;

function converted(target, extension) {
  return Promise.all(
    CLAUSES.slice(0, 2).map(async (example, i) => {
      const file = `dist/warm-up-${i}.${extension}`;
      writeFileSync(file, await node("bin/hornbeam.js", "convert", example, "--to", target));
      return file;
    }),
  );
}

async function warmUp(name, files) {
  writeFileSync(`dist/${name}.cache`, "none yet");
  await node("bin/warm-up.js", name, ...files);
}
