import type { Problem } from "../../logic/problem.js";
import { Signature } from "../../logic/term.js";
import { clausal } from "../common/clausal.js";
import type { Language } from "../common/language.js";
import { undecidabilityWarnings } from "../common/undecidable.js";
import { warningsFor } from "../common/warnings.js";
import { ClauseReader } from "./read.js";

export const clauses: Language<ClauseReader, { readonly problem: Problem }> = {
  ...clausal,
  format: "clauses",

  // Each statement is expanded as it is parsed, so that a large file's tree is never in memory at once.
  parse(source, { include }) {
    const reader = new ClauseReader(new Signature(), include);
    reader.read(source);
    return reader;
  },

  validate(reader, source) {
    const problem = reader.finish(source);
    return { model: { problem }, warnings: [...undecidabilityWarnings(problem), ...warningsFor(problem)] };
  },
};
