/* What is known of each format without its language's code. */
import { UsageError } from "../base/diagnostic.js";
import { listed } from "../base/wording.js";
import type { Format } from "../lang/common/language.js";

/** The options that only some languages take, with their flags. */
const FLAGS = {
  untyped: "--untyped",
  theories: "--theory",
  sessions: "--sessions",
  goals: "--goals",
  libraries: "--lib",
  xor: "--xor",
  clock: "--clock",
} as const;
export type LanguageOption = keyof typeof FLAGS;

export interface LanguageDescription {
  /** What `--format` calls it. */
  readonly format: Format;
  /** In small letters, without the dot. */
  readonly extensions: readonly string[];
  /** The options that mean something for it. Any other is refused. */
  readonly options: readonly LanguageOption[];
}

/** The formats that can be read, and the options of `parse` and `prove` that each takes. */
export const languages: readonly LanguageDescription[] = [
  { format: "clauses", extensions: ["clauses"], options: [] },
  { format: "horn", extensions: ["horn"], options: [] },
  { format: "horntype", extensions: ["horntype"], options: [] },
  { format: "tptp", extensions: ["p", "tptp", "ax"], options: [] },
  { format: "anb", extensions: ["anb"], options: ["untyped", "theories", "sessions", "goals"] },
  { format: "pv", extensions: ["pv", "pcv"], options: ["libraries", "xor", "clock", "theories", "sessions"] },
];

export const FORMATS = languages.map(({ format }) => format);

/** The format that a file's extension names, if any. */
export function formatOf(name: string): Format | undefined {
  return languages.find(({ extensions }) => extensions.includes(extensionOf(name)))?.format;
}

export function extensionOf(name: string): string {
  return /\.([^./\\]+)$/.exec(name)?.[1].toLowerCase() ?? "";
}

/** Refuses an option that would be ignored. */
export function checkOptions(format: Format, options: Partial<Record<LanguageOption, unknown>>): void {
  for (const [option, flag] of Object.entries(FLAGS) as [LanguageOption, string][]) {
    const value = options[option];
    if (!(Array.isArray(value) ? value.length : value)) continue;
    const formats = languages.filter((other) => other.options.includes(option)).map((other) => other.format);
    if (formats.includes(format)) continue;
    const cure = option === "theories" && format === "clauses" ? "; a clause file names its theories with `use`" : "";
    throw new UsageError(`${flag} is for protocols in the format ${listed(formats, "or")}, not for ${format}${cure}`);
  }
}
