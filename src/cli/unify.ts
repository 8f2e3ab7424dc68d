import type { Command } from "commander";
import { NAMED_THEORIES } from "../algebra/theories/named.js";
import { listed } from "../base/wording.js";
import { EXIT } from "../node/exit.js";
import { nodeHost } from "../node/host.js";
import { catchingSignals } from "../node/preemption.js";
import { printJson, printLines, STDERR } from "../node/terminal.js";
import { DEFAULT_TIMEOUT } from "../search/core/budget.js";
import { unify } from "../verify/unify.js";
import { type LimitFlags, withLimits } from "./limits.js";

interface Flags extends LimitFlags {
  readonly theory?: string;
  readonly json?: boolean;
}

const EXIT_CODES = { unifiable: EXIT.ok, "no-unifier": EXIT.attack, unknown: EXIT.undecided } as const;

export function addUnify(program: Command): void {
  const command = program
    .command("unify")
    .description("solve equations between terms, modulo a theory")
    .argument("<equations...>", "each as 'S = T', with terms as in clause files")
    .option("--theory <name>", listed(Object.keys(NAMED_THEORIES), "or"), "free")
    .option("--json", "print one JSON object");
  withLimits(command, DEFAULT_TIMEOUT).action(async (equations: string[], { theory, timeout, memory, json }: Flags) => {
    const result = await catchingSignals(() => unify(equations, { theory, timeout, host: nodeHost(memory, 1) }));
    const { verdict, unifiers, complete, reason } = result;
    const lines = unifiers.map((unifier) =>
      Object.entries(unifier)
        .map((binding) => binding.join(" = "))
        .join(", "),
    );
    process.exitCode = EXIT_CODES[verdict];
    if (json) return printJson(result);
    if (verdict !== "unifiable") printLines([verdict === "unknown" ? "unknown" : "no unifier"]);
    else printLines([...lines.map((line) => line || "_1 = _1"), complete ? "complete" : "there may be more"]);
    if (reason) printLines([`hornbeam: ${reason}`], STDERR);
  });
}
