// Bundles the whole command, and `prove` once more with each language alone. Loading code takes longer than proving a
// small problem, and compiling it longer still, so each bundle proves some examples and keeps the code that they needed.
import { execFile } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { promisify } from "node:util";
import { build, transform } from "esbuild";
import { cut } from "./build-parts.mjs";

const examples = (folder, extension, names) => names.map((name) => `clauses/${folder}/${name}.${extension}`);
const CLAUSES = examples("examples", "clauses", ["needham-schroeder", "cbc-needham-schroeder", "xor-pad"]);
const PROTOCOLS = examples("protocols", "AnB", ["needham-schroeder", "needham-schroeder-lowe", "otway-rees"]);
const PROCESSES = examples("processes", "pv", [
  "needham-schroeder",
  "signed-diffie-hellman",
  "wide-mouthed-frog",
  "swapped-fields",
  "denning-sacco",
]);

const paths = (...patterns) => new RegExp(patterns.join("|"));
/**
 * The bundles that are cut into parts, which are read one after another into the same memory. Those after the bundle's
 * own part are read only if they are needed.
 */
const PARTS = {
  pv: {
    "pv-base": /^/,
    "pv-search": paths("src/search/", "heap-js"),
    "pv-read": paths("generated/pv-quiet", "lang/pv/read/"),
    pv: paths("lang/pv/(?!read/)", "src/(verify|cli)/", "node/host"),
    "pv-runs": paths("lang/pv/(replay|story)/", "src/check/"),
    "pv-rest": paths(
      "generated/pv.js",
      "algebra/(lattice|xor-unification|basis|inequalities|rational)",
      "attacker/(groups|solver)/",
      "check/(saturation/(?!secrecy)|correspondence/|interpretation|process-proof)",
      "lang/pv/bounded/",
      "report/(chart|picture|drawing|html|markup)",
      "rows/(least-model|keyed-rule|subterm-closure)",
      "search/(sat|ground|portfolio|transformations)/",
      "search/calculi/(?!ordered/shapes)",
      "search/horn/xor/(?!engine)",
      "search/saturation/(?!derived|component|search)",
    ),
  },
};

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
    plugins: [lightCommander, lightHeap, ...plugins],
    // The global `performance` loads a dozen modules, and only its clock is used.
    banner: { js: "const performance = { now: () => 1000 * process.uptime() };" },
    write: false,
  });
  for (const [part, text] of await cut(outputFiles[0].text, PARTS[name] ?? { [name]: /^/ })) {
    // The script's value is the function, which esbuild keeps only if something uses it.
    const { code } = await transform(`Object(${text})`, { target: "node20", minify: !process.env.HORNBEAM_DEBUG });
    writeFileSync(`dist/${part}.js`, inAscii(code));
    writeFileSync(`dist/${part}.cache`, "none yet");
  }
}

/** Pure ASCII is read fastest. What esbuild has not escaped stands in regular expressions, where an escape means the same. */
function inAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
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

// The classes of heap-js are built by calls, which must be marked before the one that is not used can be dropped.
const lightHeap = {
  name: "light-heap",
  setup(bundler) {
    bundler.onLoad({ filter: /heap-js\.es5\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("/** @class */", "/* @__PURE__ */"),
    }));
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
  await node("bin/warm-up.js", [name, ...Object.keys(PARTS[name] ?? {})].join(), ...files);
}
