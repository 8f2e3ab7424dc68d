import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "../base/diagnostic.js";
import { onFile, writeText } from "../node/files.js";
import { interruptible } from "../node/preemption.js";
import { printLines } from "../node/terminal.js";

/** A browser keeps what was typed for each port, so the default is always the same. */
const DEFAULT_PORT = 8642;

export function addPlayground(program: Command): void {
  program
    .command("playground")
    .description("serve an editor with the prover in it, for a browser on this machine")
    .option("--port <number>", "0 takes any free port", portNumber, DEFAULT_PORT)
    .addOption(new Option("--out <folder>", "write the page as index.html instead").conflicts("port"))
    .action(async ({ port, out }: { readonly port: number; readonly out?: string }) => {
      const html = readFileSync(join(__dirname, "../dist/playground.html"), "utf8");
      if (out === undefined) return serve(html, port);
      onFile(out, () => mkdirSync(out, { recursive: true }));
      writeText(join(out, "index.html"), html);
      printLines([`Wrote ${join(out, "index.html")}. It opens as a file, or from any static server.`]);
    });
}

async function serve(html: string, port: number): Promise<void> {
  // Loaded on demand, as Node's HTTP module would slow the start of every other command.
  const { servePage } = await import("../node/page-server.js");
  const { server, url } = await servePage(html, port).catch(({ code, message }: NodeJS.ErrnoException) => {
    throw new UsageError(
      `port ${port} ${code === "EADDRINUSE" ? "is in use" : `cannot be used (${message})`}; choose another with --port`,
    );
  });
  await interruptible(async (signal) => {
    printLines([`The playground is at ${url} (Ctrl-C stops it)`]);
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
  });
  server.close().closeAllConnections();
}

function portNumber(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError("It must be from 0 to 65535.");
  return Number(text);
}
