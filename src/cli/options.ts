import { existsSync } from "node:fs";
import { type Command, Option } from "commander";
import { includerFor, readText } from "../node/files.js";
import { printDiagnostics } from "../node/terminal.js";
import type { Format } from "../lang/common/language.js";
import { formatOf, FORMATS } from "../verify/formats.js";
import { type Input, parse } from "../verify/parse.js";
import { type LimitFlags, phase, withLimits } from "./limits.js";
import { collect, collectNames } from "./values.js";

export interface InputFlags extends LimitFlags {
  readonly format?: Format;
  readonly untyped?: boolean;
  readonly theory?: readonly string[];
  readonly lib?: readonly string[];
  readonly xor?: string;
  readonly clock?: string;
  readonly goals?: "all" | "secrecy";
}

/** The file argument and the flags that say how to read it. */
export function withInput(command: Command, timeout?: number): Command {
  return withLimits(command, timeout)
    .argument("<file>", "a .pv, .clauses, .AnB, .horn, .horntype, .p or .tptp file, or - for standard input")
    .addOption(
      new Option("--format <name>", `read the file as ${FORMATS.join(", ")}`).argParser((name) => name.toLowerCase()),
    )
    .option("--untyped", "for protocols: any message may pass for a number or a key")
    .option(
      "--theory <name>",
      "for protocols: cbc, cbc-blocks, blind or ecb; for processes: cbc=CIPHER or ecb=CIPHER; may be repeated",
      collectNames,
    )
    .option("--lib <file>", "for processes: read this .pvl library first; may be repeated", collect)
    .option("--xor <name>", "for processes: give this function the real laws of exclusive or")
    .option("--clock <name>", "for processes: inputs on this channel read the time, which never goes back")
    .option("--goals <which>", "for protocols: all, or secrecy to leave out authentication and guessing");
}

/** Reads the file, and prints its warnings. */
export function load(file: string, flags: InputFlags): Input {
  const include = includerFor(file, (flags.format ?? formatOf(file)) === "tptp");
  const { format, untyped, theory: theories, goals } = flags;
  const input = phase(`reading ${file}`, flags, () =>
    parse(readText(file), {
      name: file === "-" ? "(standard input)" : file,
      format,
      include,
      untyped,
      theories,
      libraries: flags.lib?.map(readLibrary),
      xor: flags.xor,
      clock: flags.clock,
      goals,
    }),
  );
  printDiagnostics(input.warnings);
  return input;
}

/** As in ProVerif, the extension may be left out. */
function readLibrary(path: string): { name: string; text: string } {
  const name = !existsSync(path) && existsSync(`${path}.pvl`) ? `${path}.pvl` : path;
  return { name, text: readText(name) };
}
