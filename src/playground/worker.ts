/* Reads and proves off the page's thread. The page stops a task by ending the worker. */
import { certificate, type Input, InputError, parse, prove, type QueryResult, toHtml, UsageError } from "../index.js";
import { attackDrawing, attackLines } from "../report/attack.js";
import { warningsOf } from "../report/subject.js";
import { backing, headingOf, tally } from "../report/text.js";
import type { Reply, Request, Workspace } from "./messages.js";

const send = (reply: Reply): void => postMessage(reply);

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  try {
    await perform(data);
  } catch (error) {
    if (error instanceof InputError) send({ kind: "diagnostics", diagnostics: error.diagnostics });
    const { message } = error as Error;
    const cause = error instanceof InputError ? "The model has errors." : `Internal fault, no verdict: ${message}`;
    send({ kind: "failure", message: error instanceof UsageError ? message : cause });
  }
  send({ kind: "done" });
});

async function perform({ task, workspace }: Request): Promise<void> {
  const input = read(workspace);
  send({ kind: "diagnostics", diagnostics: input.warnings });
  if (task === "validate") return;
  send({
    kind: "queries",
    headings: input.language.claims(input).queries.map(({ label, text }) => headingOf({ label, query: text })),
  });
  const { strategy, timeout, sessions } = workspace.options;
  const told = new Set<QueryResult>();
  const tell = (position: number, result: QueryResult): void => {
    if (told.has(result)) return;
    told.add(result);
    const { verdict, notes } = result;
    const [story, drawing] = [
      attackLines(input, position, result, false),
      attackDrawing(input, position, result, false)?.text,
    ];
    send({
      kind: "answer",
      answer: { position, heading: headingOf(result), verdict, backing: backing(result), notes, story, drawing },
    });
  };
  const report = await prove(input, {
    strategy: strategy || undefined,
    timeout: timeout ? Number(timeout) : undefined,
    sessions: sessions ? Number(sessions) : undefined,
    certify: task === "certify",
    onProgress: (progress) => send({ kind: "progress", progress }),
    onResult: tell,
  });
  report.queries.forEach((result, position) => tell(position, result));
  send({ kind: "diagnostics", diagnostics: warningsOf(input, report) });
  send({ kind: "report", html: toHtml(input, report), tally: tally(report), assumptions: report.assumptions ?? [] });
  if (task === "certify") send({ kind: "certificate", json: `${JSON.stringify(await certificate(input, report))}\n` });
}

function read({ name, text, format, options, libraries }: Workspace): Input {
  const { untyped, theories, xor, clock, goals } = options;
  return parse(text, {
    name,
    format,
    libraries,
    untyped: Boolean(untyped),
    theories: theories?.split(/[\s,]+/).filter(Boolean),
    xor: xor?.trim() || undefined,
    clock: clock?.trim() || undefined,
    goals: goals === "secrecy" ? goals : undefined,
  });
}
