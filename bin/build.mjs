// Generates the parsers and the embedded theories, then bundles the command, the library and the playground into dist/.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, extname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { buildCommand } from "./build-command.mjs";
import { buildParsers } from "./build-parsers.mjs";
import { buildPlayground } from "./build-playground.mjs";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
mkdirSync("src/generated", { recursive: true });

const filesIn = (folder) =>
  readdirSync(folder).map((file) => [basename(file, extname(file)), readFileSync(`${folder}/${file}`, "utf8")]);

buildParsers();

const { version } = JSON.parse(readFileSync("package.json", "utf8"));
writeFileSync(
  "src/generated/embedded.ts",
  `export const VERSION: string = ${JSON.stringify(version)};\n` +
    `export const THEORIES: ReadonlyMap<string, string> = new Map(${JSON.stringify(filesIn("clauses/theories"))});\n`,
);

const library = { entryPoints: ["src/index.ts"], outfile: "dist/index.js", format: "esm", packages: "external" };
await build({ ...library, bundle: true, target: "node20", logLevel: "warning" });
await buildPlayground();
await buildCommand();
