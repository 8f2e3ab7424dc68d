/* Text to syntax, with errors that say which form was being read. */
import { makeSource, type Source } from "../../../base/source.js";
import { parse } from "../../../generated/pv.js";
import type { ReadOptions } from "../../common/language.js";
import { refusingOverflow, runParser } from "../../common/parser.js";
import type { DeclarationNode, FileNode } from "./syntax.js";

export function parseProcess(source: Source, { libraries = [] }: ReadOptions): FileNode {
  const applied = new Set<string>();
  const shared = libraries.flatMap(({ name, text }) => {
    const library = { ...makeSource(name, text), isIncluded: true };
    return refusingOverflow(library, () => parseAs<DeclarationNode[]>("Library", library, applied));
  });
  const file = parseAs<FileNode>("Model", source, applied);
  return { ...file, applied, declarations: [...shared, ...file.declarations] };
}

function parseAs<Tree>(startRule: string, source: Source, applied: Set<string>): Tree {
  return runParser<Tree>((text) => parse(text, { startRule, source, forms: [], applied }), source);
}
