import { parse, prove } from "../../src/index.js";

/** The verdict on each query of a clause file's text. */
export async function verdicts(text, options = {}) {
  return (await prove(parse(text, options), { timeout: 20, ...options })).queries.map(({ verdict }) => verdict);
}

/** No query is secure in one list and has an attack in the other. */
export function agree(left, right) {
  return left.every((verdict, i) => verdict === right[i] || verdict === "unknown" || right[i] === "unknown");
}
