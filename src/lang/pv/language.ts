import { UsageError } from "../../base/diagnostic.js";
import type { ProcessModel } from "../../model/process.js";
import type { Language } from "../common/language.js";
import { type FileNode, parseProcess, validateProcess } from "./read/read.js";

export const pv: Language<FileNode, ProcessModel> = {
  format: "pv",
  extensions: ["pv", "pcv"],
  options: ["libraries", "xor"],
  parse: parseProcess,
  validate: validateProcess,
  translate: refuse,
  analyse: refuse,
  claims: refuse,
  storyOf: () => undefined,
};

function refuse(): never {
  throw new UsageError("the process is well formed, but processes are not analysed");
}
