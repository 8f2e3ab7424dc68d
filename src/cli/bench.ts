import { type Command, InvalidArgumentError } from "commander";
import type { BenchFlags } from "../bench/bench.js";
import { collect, positiveInteger, positiveNumber } from "./values.js";

export function addBench(program: Command): void {
  program
    .command("bench")
    .description("compare strategies and other provers")
    .argument(
      "[paths...]",
      "files, folders, or families as agents:N, keys:N, counter:N, sums:N (default: a built-in suite)",
    )
    .option(
      "--strategy <name>",
      "a strategy or variant to run; may be repeated (default: all, or auto beside peers)",
      collect,
    )
    .option("--peer <name>", "proverif, spass, e, vampire, vampire-fmb, or NAME=COMMAND; may be repeated", collect)
    .option("--timeout <seconds>", "for each run", positiveNumber, 5)
    .option("--memory <megabytes>", "for each run", positiveNumber, 2048)
    .option("--jobs <count>", "runs at a time", positiveInteger, 1)
    .option("--repeats <count>", "runs of each solver on each problem; the median counts", positiveInteger, 1)
    .option("--expect <table>", "expected answers (default: expected.tsv beside a file, or the file's own lines)")
    .option("--out <results>", "append results to this JSON Lines file, and skip the runs that it holds")
    .option("--shard <i/n>", "run only every n-th problem, starting with the i-th", shard)
    .option("--merge", "run nothing: the paths are results files to report on together")
    .option("--csv <out>", "write every run as CSV")
    .option("--html <out>", "write a page with tables and plots")
    .option("--verbose", "also print the time for each problem")
    .action(async (paths: string[], flags: BenchFlags) => {
      // Loaded on demand, as it needs several of Node's modules that would slow the start of every other command.
      const { bench } = await import("../bench/bench.js");
      process.exitCode = await bench(paths, flags);
    });
}

function shard(text: string): [number, number] {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index < 1 || index > count) throw new InvalidArgumentError("It must be I/N, with I from 1 to N.");
  return [index, count];
}
