import { parse } from "../../generated/horn.js";
import type { Problem } from "../../logic/problem.js";
import { clausal } from "../common/clausal.js";
import type { Format, Language } from "../common/language.js";
import { runParser } from "../common/parser.js";
import { formOf } from "./forms.js";
import { readHorn } from "./read.js";
import type { FileNode } from "./syntax.js";

export const horn = dialect("horn", "Untyped");
export const horntype = dialect("horntype", "Typed");

function dialect(format: Format, startRule: string): Language<FileNode, { readonly problem: Problem }> {
  return {
    ...clausal,
    format,
    parse: (source) =>
      runParser<FileNode>(parse, source, {
        startRule,
        formOf: (statement) => formOf(statement, startRule === "Typed"),
      }),
    validate: readHorn,
  };
}
