import type { Command } from "commander";
import { EXIT } from "../node/exit.js";
import { readText } from "../node/files.js";
import { nodeHost } from "../node/host.js";
import { catchingSignals } from "../node/preemption.js";
import { printJson, printLines } from "../node/terminal.js";
import { DEFAULT_TIMEOUT } from "../search/core/budget.js";
import { deduce } from "../verify/deduce.js";
import { collectNames, positiveNumber } from "./values.js";

interface Flags {
  readonly theory?: readonly string[];
  readonly rules?: string;
  readonly timeout: number;
  readonly json?: boolean;
}

const EXIT_CODES = { secret: EXIT.ok, derivable: EXIT.attack, unknown: EXIT.undecided } as const;

export function addDeduce(program: Command): void {
  program
    .command("deduce")
    .description("say whether some messages reveal a term, and how")
    .argument("<target>", "the term to compute, as in clause files")
    .argument("[messages...]", "what the intruder has seen")
    .option("--theory <name>", "a shipped theory beside dolev_yao; may be repeated", collectNames)
    .option("--rules <file>", "a clause file with more rules and equations")
    .option("--timeout <seconds>", "for the search", positiveNumber, DEFAULT_TIMEOUT)
    .option("--json", "print one JSON object")
    .action(async (target: string, messages: string[], { theory, rules, timeout, json }: Flags) => {
      const options = {
        theories: theory,
        rules: rules === undefined ? undefined : { name: rules, text: readText(rules) },
        timeout,
      };
      const result = await catchingSignals(() =>
        deduce(target, messages, { ...options, host: nodeHost(undefined, undefined) }),
      );
      const { verdict, recipe, steps, reason } = result;
      if (json) printJson(result);
      else
        printLines([
          `${target}: ${verdict}${recipe ? ` as ${recipe}` : ""}${reason ? ` (${reason})` : ""}`,
          ...steps.map((line) => `  ${line}`),
        ]);
      process.exitCode = EXIT_CODES[verdict];
    });
}
