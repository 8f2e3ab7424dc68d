import { type Command, Option } from "commander";
import { print } from "../node/terminal.js";
import { convert, type Target, TARGETS } from "../verify/convert.js";
import { phase } from "./limits.js";
import { type InputFlags, load, withInput } from "./options.js";
import { positiveInteger } from "./values.js";

export function addConvert(program: Command): void {
  withInput(
    program.command("convert").description("print the clauses in another format; for a protocol, its translation"),
  )
    .addOption(new Option("--to <format>", "the format to write").choices(TARGETS).makeOptionMandatory())
    .option("--query <number>", "keep only this query, counted from 1", positiveInteger)
    .action((file: string, flags: InputFlags & { readonly to: Target; readonly query?: number }) => {
      const input = load(file, flags);
      print(phase("converting", flags, () => convert(input, flags.to, flags)));
    });
}
