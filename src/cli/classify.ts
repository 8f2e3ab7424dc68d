import type { Command } from "commander";
import { hasColour, printJson, printLines, STDOUT } from "../node/terminal.js";
import { classificationLines } from "../report/diagnostics.js";
import { classificationJson } from "../report/json.js";
import { styleFor } from "../report/style.js";
import { classify } from "../verify/classify.js";
import { phase } from "./limits.js";
import { type InputFlags, load, withInput } from "./options.js";

export function addClassify(program: Command): void {
  withInput(program.command("classify").description("say whether termination is guaranteed, and if not, why"))
    .option("--json", "print one JSON object")
    .action((file: string, flags: InputFlags & { readonly json?: boolean }) => {
      const input = load(file, flags);
      const classification = phase("classifying", flags, () => classify(input));
      if (flags.json) printJson(classificationJson(classification));
      else printLines(classificationLines(classification, styleFor(hasColour(STDOUT))));
    });
}
