import type { Problem } from "../../logic/problem.js";
import type { TptpFacts } from "../../report/tptp-printer.js";
import { szsLine, toTstp } from "../../report/tstp.js";
import { clausal } from "../common/clausal.js";
import { Includes } from "../common/includes.js";
import type { Language, Reading } from "../common/language.js";
import { type Formula, gather, readTptp } from "./read.js";
import { writeTptp } from "./write.js";

type Model = TptpFacts & { readonly problem: Problem };

export const tptp: Language<Formula[], Model> = {
  ...clausal,
  format: "tptp",
  parse: (source, { include }) => gather(source, new Includes(include)),
  validate: readTptp,
  write: ({ xor }, problem) => writeTptp(problem, true, xor),
  statusLine: (input: Reading<Model>, report) => szsLine(input, report, input.model),
  refutations: (input, report) => toTstp(input, report, input.model),
};
