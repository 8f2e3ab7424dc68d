import { type Diagnostic, diagnostic, fail, InputError } from "../../base/diagnostic.js";
import { isStackOverflow } from "../../base/limits.js";
import { type Source, spanAt } from "../../base/source.js";
import { listed } from "../../base/wording.js";
import { MAX_DEPTH, TOO_DEEP } from "./limits.js";

type GeneratedParser = (text: string, options: object) => unknown;

interface ParserOptions {
  readonly startRule?: string;
  onStatement?(node: never): number | void;
  /** Says how the statement that starts with this text is written. `before` is all the text up to the fault. */
  formOf?(statement: string, before: string): string | undefined;
  /** The text without the statement that has an error at the offset, and with all else in its place. */
  repair?(text: string, offset: number): string | undefined;
}

export interface PeggyError extends Error {
  expected: readonly { type: string; text?: string; description?: string }[] | null;
  readonly location: { readonly start: { readonly offset: number } };
}

/** Each further error costs a whole parse, so they are looked for only in small files. */
const MAX_TEXT_TO_RETRY = 200_000;
const MAX_ERRORS = 5;
/** A longer list of tokens says less than the form of the statement does. */
const MAX_CHOICES = 3;

/** Runs a Peggy parser, and turns its failures into positioned errors. */
export function runParser<Tree>(parse: GeneratedParser, source: Source, options: ParserOptions = {}): Tree {
  const errors: Diagnostic[] = [];
  for (let text: string | undefined = source.text; text !== undefined && errors.length < MAX_ERRORS;) {
    try {
      const tree = parse(text, errors.length === 0 ? options : { startRule: options.startRule }) as Tree;
      if (errors.length === 0) return tree;
      break;
    } catch (error) {
      if (!(error instanceof Error && "location" in error)) throw error;
      const { offset } = (error as PeggyError).location.start;
      const found = /^(?:\w+|[^])?/u.exec(text.slice(offset, offset + 30))![0];
      if (!found && errors.length > 0) break;
      const at = found ? offset : text.trimEnd().length;
      errors.push(
        diagnostic(
          "error",
          spanAt(source, at, found.length),
          describe(error as PeggyError, found, options.formOf?.(statementBefore(text, offset), text.slice(0, offset))),
          "syntax",
        ),
      );
      text = text.length <= MAX_TEXT_TO_RETRY ? (options.repair ?? withoutStatementAt)(text, offset) : undefined;
    }
  }
  throw new InputError(errors);
}

function describe({ expected, message }: PeggyError, found: string, form: string | undefined): string {
  if (!expected) return message;
  const names = expected.flatMap(({ type, text, description }) => {
    if (type === "literal") return `'${text}'`;
    return type === "other" && description !== "space" ? description! : [];
  });
  const seen = found === "" ? "the end of the input" : found === "\n" ? "the end of the line" : `'${printable(found)}'`;
  const all = [...new Set(names)].sort();
  // What would end the open bracket or the statement is most often what is missing.
  const choices =
    form && all.length > MAX_CHOICES ? all.filter((name) => /^(?:'(?:[)}>\].]|->)'|a name)$/.test(name)) : all;
  const fault = choices.length > 0 ? `expected ${listed(choices, "or")}, but found ${seen}` : `did not expect ${seen}`;
  return form ? `${fault}; ${form}` : fault;
}

/** From the last full stop outside a comment up to the offset. */
function statementBefore(text: string, offset: number): string {
  const near = text
    .slice(Math.max(0, offset - 5000), offset)
    .replace(/\/\*[^]*?\*\/|\(\*[^]*?\*\)|%.*|"[^"\n]*"/g, " ");
  return near.slice(near.lastIndexOf(".") + 1).trimStart();
}

function printable(text: string): string {
  return text.replace(/\p{C}/gu, (character) => `U+${character.codePointAt(0)!.toString(16).padStart(4, "0")}`);
}

/** Blanks the line if it is plainly one whole statement; any bolder repair would report errors that are not there. */
function withoutStatementAt(text: string, offset: number): string | undefined {
  const start = text.lastIndexOf("\n", offset - 1) + 1;
  const line = text.slice(start).split("\n", 1)[0];
  const before = text.slice(0, start).replace(/%.*/g, "").trimEnd();
  const isWhole =
    /(?:^|\.|\bdo|\bend)$/.test(before.slice(-4)) && line.trimEnd().endsWith(".") && !/\b(?:do|end)\b|\*\//.test(line);
  return isWhole ? text.slice(0, start) + " ".repeat(line.length) + text.slice(start + line.length) : undefined;
}

/** Readers recurse on nesting, so input far beyond the limit shows as a stack overflow, which is refused here. */
export function refusingOverflow<Result>(source: Source, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (isStackOverflow(error)) fail(spanAt(source, deepestBracket(source.text)), TOO_DEEP, "limit");
    throw error;
  }
}

function deepestBracket(text: string): number {
  let [depth, deepest, place] = [0, 0, 0];
  for (let at = 0; at < text.length && deepest <= MAX_DEPTH; at++) {
    if ("([{<".includes(text[at]) && ++depth > deepest) [deepest, place] = [depth, at];
    else if (")]}>".includes(text[at])) depth = Math.max(0, depth - 1);
  }
  return place;
}

/** A name in a syntax tree, with its offset into the text. */
export interface NameNode {
  readonly name: string;
  readonly start: number;
}
