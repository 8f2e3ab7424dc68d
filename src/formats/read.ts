import type { Problem, Source } from "../logic/problem.js";
import type { Protocol } from "../protocol/protocol.js";
import { type ProtocolOptions, readAnb } from "./anb/read.js";
import { readClauses } from "./clauses/read.js";
import { type Diagnostic, fail, UsageError } from "./diagnostic.js";
import { readHorn } from "./horn/read.js";
import { MOST_FILE_BYTES } from "./limits.js";
import { refusingOverflow } from "./parser.js";
import type { Includer } from "./reader.js";
import { makeSource, spanAt } from "./source.js";
import { readTptp, type TptpFacts } from "./tptp/read.js";
import { listed } from "./wording.js";

export type Format = "clauses" | "horn" | "horntype" | "tptp" | "anb";

export interface ParseOptions extends ProtocolOptions {
  /** Shown in messages, and its extension gives the format. */
  readonly name?: string;
  /** `clauses` if neither this nor the name says otherwise. */
  readonly format?: Format;
  readonly include?: Includer;
}

/** A file that has been read. */
export interface Input {
  readonly name: string;
  readonly format: Format;
  readonly problem: Problem;
  readonly warnings: readonly Diagnostic[];
  readonly tptp?: TptpFacts;
  /** For AnB. The problem is then its coarsest translation, with a query for each secrecy goal. */
  readonly protocol?: Protocol;
}

const READERS: Readonly<Record<string, (source: Source, options: ParseOptions) => Omit<Input, "name" | "format">>> = {
  clauses: (source, { include }) => readClauses(source, include),
  anb: readAnb,
  horn: (source) => readHorn(source, false),
  horntype: (source) => readHorn(source, true),
  tptp: (source, { include }) => readTptp(source, include),
};

const EXTENSIONS: Readonly<Record<string, Format>> = {
  clauses: "clauses",
  horn: "horn",
  horntype: "horntype",
  p: "tptp",
  tptp: "tptp",
  ax: "tptp",
  anb: "anb",
};

const FOREIGN: Readonly<Record<string, string>> = {
  pv: "a ProVerif process (.pv), which hornbeam does not read; it reads ProVerif's Horn formats, .horn and .horntype",
  pi: "a ProVerif process (.pi), which hornbeam does not read; it reads ProVerif's Horn formats, .horn and .horntype",
  spthy: "a Tamarin theory (.spthy), which hornbeam does not read; write the protocol as .AnB or .clauses",
};

export const FORMATS = [...new Set(Object.values(EXTENSIONS))];

/** The format that a file's extension names, if any. */
export function formatOf(name: string): Format | undefined {
  return Object.hasOwn(EXTENSIONS, extensionOf(name)) ? EXTENSIONS[extensionOf(name)] : undefined;
}

/** Throws an InputError, with positions, for text that cannot be read, and a UsageError for bad options. */
export function parse(text: string, options: ParseOptions = {}): Input {
  const { name = "input" } = options;
  const format = options.format ?? formatOf(name) ?? defaultFormat(name);
  if (!FORMATS.includes(format)) throw new UsageError(`there is no format ${format}; choose ${listed(FORMATS, "or")}`);
  if (text.length > MOST_FILE_BYTES)
    throw new UsageError(`${name}: larger than the limit of ${MOST_FILE_BYTES / 2 ** 20} MB`);
  if (format !== "anb" && (options.untyped || options.theories?.length)) {
    throw new UsageError(
      "--untyped and --theory are for protocols in AnB; a clause file names its theories with `use`",
    );
  }
  const source = makeSource(name, text);
  if (!/\S/.test(source.text)) fail(spanAt(source, 0), "the file is empty");
  return { name, format, ...refusingOverflow(source, () => READERS[format](source, options)) };
}

function defaultFormat(name: string): Format {
  const extension = extensionOf(name);
  if (extension === "") return "clauses";
  if (Object.hasOwn(FOREIGN, extension)) throw new UsageError(`${name}: this is ${FOREIGN[extension]}`);
  throw new UsageError(
    `${name}: the extension .${extension} names no format; use --format with ${listed(FORMATS, "or")}`,
  );
}

function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? "";
}
