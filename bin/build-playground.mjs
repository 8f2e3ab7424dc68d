// Builds the playground as one page, with its script, its worker and the examples inside. The library is built first.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";

const read = (path) => readFileSync(path, "utf8");
const bundle = (entry, options) =>
  build({
    entryPoints: [`src/playground/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2023",
    logLevel: "warning",
    ...options,
  });

/** The bundled packages' licences ask that their notices go with every copy. */
function notices(bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [...folders].map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${folder.split("node_modules/").at(-1)}\n${read(`${folder}/${licence}`)}`;
  });
  return [`hornbeam\n${read("LICENSE")}`, ...texts].join("\n").replaceAll("--", "- -");
}

export async function buildPlayground() {
  const { strategies } = await import("../dist/index.js");
  const worker = await bundle("worker.ts");
  const examples = readdirSync("clauses", { recursive: true })
    .filter((path) => /\.\w+$/.test(path) && !path.startsWith("theories"))
    .sort()
    .map((path) => ({ name: basename(path), text: read(`clauses/${path}`) }));
  const catalogue = {
    strategies: strategies.map(({ name }) => name),
    examples,
    workerSource: worker.outputFiles[0].text,
  };
  const page = await bundle("page.ts", { define: { CATALOGUE: JSON.stringify(catalogue) } });
  // esbuild escapes what would end the script element, but not what would open a comment in it.
  const script = page.outputFiles[0].text.replaceAll("<!--", "\\x3C!--");
  const html = read("src/playground/index.html")
    .replace("SCRIPT-HASH", `sha256-${createHash("sha256").update(script).digest("base64")}`)
    .replace("<!-- STYLE -->", () => `<style>${read("src/playground/style.css")}</style>`)
    .replace("<!-- SCRIPT -->", () => `<script>${script}</script>\n<!--\n${notices([worker, page])}-->`);
  writeFileSync("dist/playground.html", html);
}
