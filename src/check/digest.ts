import type { Problem } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { headOf, SUM } from "./terms.js";

/**
 * Identifies a problem by its clauses, equations and queries, in order. Comments, layout, labels, the names of
 * variables and the order of summands do not count. Stored certificates depend on this text staying as it is.
 */
export async function digestOf({ clauses, equations, queries }: Problem): Promise<string> {
  const lines = [
    ...clauses.map(({ hypotheses, conclusions }) => `clause ${show(hypotheses)} -> ${show(conclusions)}`),
    ...equations.map(({ left, right }) => `equation ${show([left, right])}`),
    ...queries.map(({ atoms }) => `query ${atoms ? show(atoms) : "false"}`),
  ];
  return sha256(lines.join("\n"));
}

export async function sha256(text: string): Promise<string> {
  const hash = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));
  return `sha256:${Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

function show(terms: readonly Term[]): string {
  return terms.map(showTerm).join();
}

function showTerm({ variable, symbol, args }: Term): string {
  if (variable >= 0) return String(variable);
  const head = headOf(symbol);
  return `${JSON.stringify(head)}(${head === SUM ? args.map(showTerm).sort().join() : show(args)})`;
}
