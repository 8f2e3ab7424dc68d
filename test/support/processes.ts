import { parse, prove } from "../../src/index.js";

/** One line, so that what follows is on line 2. */
const PRELUDE = [
  "free c: channel. free d: channel [private]. free a, b: bitstring. free s, k: bitstring [private].",
  "fun h(bitstring): bitstring. fun enc(bitstring, bitstring): bitstring.",
  "reduc forall m, n: bitstring; dec(enc(m, n), n) = m. table t(bitstring).",
  "event beg(bitstring). event mid(bitstring). event fin(bitstring).\n",
].join(" ");

export function processInput(text, options = {}) {
  return parse(PRELUDE + text, { name: "m.pv", ...options });
}

/** By selection alone, so that no other search makes up for a derivation that does not replay. */
export async function attackOn(text, options = {}) {
  const input = processInput(text, options);
  const report = await prove(input, { strategy: "selection", timeout: 60 });
  return { input, report, result: report.queries[0] };
}
