/* Text to syntax, with errors that say which form was being read. */
import { makeSource, type Source } from "../../../base/source.js";
import { parse } from "../../../generated/pv.js";
import { parse as parseQuietly } from "../../../generated/pv-quiet.js";
import type { ReadOptions } from "../../common/language.js";
import { type PeggyError, refusingOverflow, runParser } from "../../common/parser.js";
import type { DeclarationNode, DefinitionNode, FileNode } from "./syntax.js";

const FORMS: Readonly<Record<string, string>> = {
  type: "type NAME.",
  free: "free NAME, ...: TYPE [private].",
  const: "const NAME, ...: TYPE.",
  channel: "channel NAME, ... .",
  fun: "fun NAME(TYPE, ...): TYPE.",
  letfun: "letfun NAME(x: TYPE, ...) = TERM.",
  macro: "let NAME(x: TYPE, ...) = PROCESS.",
  reduc: "reduc forall x: TYPE, ...; NAME(TERM, ...) = TERM.",
  equation: "equation forall x: TYPE, ...; TERM = TERM.",
  clauses: "clauses forall x: TYPE, ...; FACT && ... -> FACT.",
  elimtrue: "elimtrue x: TYPE, ...; FACT.",
  "event declaration": "event NAME(TYPE, ...).",
  "table declaration": "table NAME(TYPE, ...).",
  "pred declaration": "pred NAME(TYPE, ...).",
  query: "query x: TYPE, ...; FACT ==> CONCLUSION.",
  lemma: "lemma x: TYPE, ...; FACT ==> CONCLUSION.",
  axiom: "axiom x: TYPE, ...; FACT ==> CONCLUSION.",
  restriction: "restriction x: TYPE, ...; FACT ==> CONCLUSION.",
  not: "not x: TYPE, ...; FACT.",
  nounif: "nounif x: TYPE, ...; FACT / WEIGHT.",
  noninterf: "noninterf NAME, ... .",
  weaksecret: "weaksecret NAME.",
  set: "set NAME = VALUE.",
  def: "def NAME(NAME, ...) { DECLARATIONS }",
  expand: "expand NAME(NAME, ...).",
  in: "in(CHANNEL, PATTERN); PROCESS",
  out: "out(CHANNEL, TERM); PROCESS",
  new: "new NAME: TYPE; PROCESS",
  let: "let PATTERN = TERM in PROCESS else PROCESS",
  if: "if TERM then PROCESS else PROCESS",
  get: "get TABLE(PATTERN, ...) in PROCESS else PROCESS",
  insert: "insert TABLE(TERM, ...); PROCESS",
  event: "event NAME(TERM, ...); PROCESS",
  phase: "phase NUMBER; PROCESS",
  sync: "sync NUMBER; PROCESS",
};

/** A token that shows that a whole category was expected, and the category's name. */
const CATEGORIES = [
  ["letfun", "a declaration"],
  ["yield", "a process"],
  ["choice", "a term"],
];

interface OpenForm {
  readonly form: string;
  readonly start: number;
}

/** What to read, and where to note the names that are applied. */
interface Request {
  readonly startRule: "Model" | "Library" | "LoneDefinition";
  readonly applied: Set<string>;
  readonly peg$currPos?: number;
  readonly end?: number;
  readonly defer?: Defer;
}

type Defer = (range: { start: number; end: number }) => () => DefinitionNode;

export function parseProcess(source: Source, options: ReadOptions): FileNode {
  const applied = new Set<string>();
  const shared = (options.libraries ?? []).flatMap(({ name, text }) =>
    parseLibrary({ ...makeSource(name, text), isIncluded: true }, applied),
  );
  const file = parseAs<FileNode>(source, { startRule: "Model", applied });
  return { ...file, applied, declarations: [...shared, ...file.declarations] };
}

/** A model uses few of a library's `def`s, so each is read when it is first expanded. */
function parseLibrary(library: Source, applied: Set<string>): DeclarationNode[] {
  const defer: Defer = ({ start, end }) => {
    const request: Request = { startRule: "LoneDefinition", applied, peg$currPos: start, end };
    let definition: DefinitionNode | undefined;
    return () => (definition ??= parseAs<DefinitionNode>(library, request));
  };
  return parseAs(library, { startRule: "Library", applied, defer });
}

/** The quiet parser is faster, but cannot say what is wrong. */
function parseAs<Tree>(source: Source, request: Request): Tree {
  try {
    return parseQuietly(source.text.slice(0, request.end), { ...request, source, forms: [] }) as Tree;
  } catch {
    return refusingOverflow(source, () => parseWithErrors<Tree>(source, request));
  }
}

function parseWithErrors<Tree>(source: Source, request: Request): Tree {
  let forms: OpenForm[] = [];
  let advice: string | undefined;
  const parseText = (text: string): unknown => {
    forms = [];
    try {
      return parse(text.slice(0, request.end), { ...request, source, forms });
    } catch (error) {
      if (error instanceof Error && "location" in error) advice = reword(error as PeggyError, text, forms);
      throw error;
    }
  };
  return runParser<Tree>(parseText, source, {
    formOf: () => advice,
    repair: (text, offset) => withoutDeclaration(text, offset, forms),
  });
}

/** Puts a category in place of the tokens that begin it, and returns what else there is to say. */
function reword(error: PeggyError, text: string, forms: readonly OpenForm[]): string | undefined {
  const expected = error.expected ?? [];
  const has = (token: string): boolean => expected.some((item) => item.text === token);
  const category = CATEGORIES.find(([token]) => has(token))?.[1];
  if (category) {
    const closers = expected.filter((item) => ["process", ")", "}"].includes(item.text!));
    error.expected = [{ type: "other", description: category }, ...closers];
  }
  const { offset } = error.location.start;
  if (category === "a process" && text.slice(0, offset).trimEnd().endsWith(";"))
    return "no ';' follows the last step of a process";
  if (has("process") && offset === text.length) return "a model ends with its main process: process PROCESS";
  if (/^(?:\/\/|\/\*|#|%)/.test(text.slice(offset, offset + 2))) return "a comment is written (* so *)";
  const form = FORMS[forms.findLast(({ start }) => start < offset)?.form ?? ""];
  return form && category !== "a declaration" ? `the form is: ${form}` : undefined;
}

/** Blanks the declaration that has the error, up to its dot or to the next one, so that later errors are found too. */
function withoutDeclaration(text: string, offset: number, forms: readonly OpenForm[]): string | undefined {
  const [first] = forms;
  // Outside a declaration the error is in the main process, after which there is nothing to read.
  if (!first || !FORMS[first.form]?.endsWith(".")) return undefined;
  const boundary = /\(\*[^]*?\*\)|(\.)|(?<=\n)(?=(?:type|free|const|fun|letfun|reduc|equation|query|table|process)\s)/g;
  boundary.lastIndex = Math.max(offset, first.start + 1);
  let found = boundary.exec(text);
  while (found?.[0].startsWith("(*")) found = boundary.exec(text);
  if (!found) return undefined;
  const end = found.index + found[0].length;
  return text.slice(0, first.start) + " ".repeat(end - first.start) + text.slice(end);
}
