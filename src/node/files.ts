import { existsSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { decode } from "../base/decode.js";
import { UsageError } from "../base/diagnostic.js";
import type { Includer } from "../lang/common/includes.js";
import { MAX_FILE_BYTES } from "../lang/common/limits.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  EACCES: "permission denied",
};

/** Runs a file operation, and words its failure for the user. */
export function onFile<Result>(path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code ? new UsageError(`${path}: ${CAUSES[code] ?? message}`) : error;
  }
}

/** `-` is standard input. */
export function readText(path: string, mostBytes = MAX_FILE_BYTES): string {
  return onFile(path, () => {
    if (path !== "-" && statSync(path).size > mostBytes)
      throw new UsageError(`${path}: larger than the limit of ${mostBytes / 2 ** 20} MB`);
    return decode(readFileSync(path === "-" ? 0 : path), path);
  });
}

export function writeText(path: string, text: string): void {
  onFile(path, () => writeFileSync(path, text));
}

/** Refuses, before any work is done, an output that has no folder or would replace the input. */
export function checkOutput(path: string, input: string): void {
  if (!existsSync(dirname(resolve(path)))) throw new UsageError(`${path}: its folder does not exist`);
  if (!existsSync(path)) return;
  if (statSync(path).isDirectory()) throw new UsageError(`${path}: ${CAUSES.EISDIR}`);
  if (existsSync(input) && realpathSync(path) === realpathSync(input))
    throw new UsageError(`${path}: this would overwrite the input`);
}

/** Looks beside the including file, and for TPTP problems also in the folder that the TPTP variable names. */
export function includerFor(root: string, isTptp: boolean): Includer {
  return (path, from) => {
    const beside = resolve(dirname(from), path);
    const library = isTptp && process.env.TPTP ? join(process.env.TPTP, path) : beside;
    const found = existsSync(beside) ? beside : library;
    if (isTptp && !existsSync(found)) throw new UsageError(`${path}: no such file beside the problem or under $TPTP`);
    const real = onFile(path, () => realpathSync(found));
    const name = existsSync(root) && real === realpathSync(root) ? root : relative(".", real);
    return { name, text: readText(real) };
  };
}
