import { fail, UsageError } from "../base/diagnostic.js";
import { makeSource, spanAt } from "../base/source.js";
import { listed } from "../base/wording.js";
import type { Format, Reading, ReadOptions } from "../lang/common/language.js";
import { MAX_FILE_BYTES } from "../lang/common/limits.js";
import { refusingOverflow } from "../lang/common/parser.js";
import type { Problem } from "../logic/problem.js";
import { checkOptions, extensionOf, formatOf, FORMATS } from "./formats.js";
import { LANGUAGES } from "./languages.js";

export interface ParseOptions extends ReadOptions {
  /** Shown in messages, and its extension gives the format. */
  readonly name?: string;
  /** `clauses` if neither this nor the name says otherwise. */
  readonly format?: Format;
}

/** A file that has been read. Only `name`, `format` and `warnings` are for callers. */
export interface Input extends Reading {
  readonly format: Format;
}

const FOREIGN: Readonly<Record<string, string>> = {
  pi: "an untyped ProVerif process (.pi), which hornbeam does not read; it reads the typed language, .pv",
  spthy: "a Tamarin theory (.spthy), which hornbeam does not read; write the protocol as .AnB or .clauses",
};

/** Throws an InputError, with positions, for text that cannot be read, and a UsageError for bad options. */
export function parse(text: string, options: ParseOptions = {}): Input {
  const { name = "input" } = options;
  const format = options.format ?? formatOf(name) ?? defaultFormat(name);
  const language = LANGUAGES.find((candidate) => candidate.format === format);
  if (!language) throw new UsageError(`there is no format ${format}; choose ${listed(FORMATS, "or")}`);
  if (text.length > MAX_FILE_BYTES)
    throw new UsageError(`${name}: larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MB`);
  checkOptions(format, options);
  const source = makeSource(name, text);
  if (!/\S/.test(source.text)) fail(spanAt(source, 0), "the file is empty");
  const { model, warnings } = refusingOverflow(source, () =>
    language.validate(language.parse(source, options), source, options),
  );
  let problem: Problem | undefined;
  return {
    name,
    format,
    language,
    model,
    warnings,
    get problem() {
      problem ??= refusingOverflow(source, () => language.translate(model));
      return problem;
    },
  };
}

function defaultFormat(name: string): Format {
  const extension = extensionOf(name);
  if (extension === "") return "clauses";
  if (Object.hasOwn(FOREIGN, extension)) throw new UsageError(`${name}: this is ${FOREIGN[extension]}`);
  throw new UsageError(
    `${name}: the extension .${extension} names no format; use --format with ${listed(FORMATS, "or")}`,
  );
}
