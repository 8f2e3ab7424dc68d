import type { Command } from "commander";
import { printJson, printLines } from "../node/terminal.js";
import { strategies } from "../search/strategies/strategies.js";

export function addStrategies(program: Command): void {
  program
    .command("strategies")
    .description("list the strategies and their options")
    .option("--json", "print them as JSON")
    .action((flags: { readonly json?: boolean }) => {
      if (flags.json) return printJson(strategies);
      const lines = strategies.flatMap(({ name, summary, options }) => [
        `${name.padEnd(10)} ${summary}`,
        ...options.map(
          (option) =>
            `  ${`${option.name}=${option.choices?.join("|") ?? option.default}`.padEnd(28)} ${option.summary}`,
        ),
        "",
      ]);
      printLines([
        ...lines,
        "The first value is the default. Set options as in --strategy ordered:ratio=2,splitting=off",
      ]);
    });
}
