import { parse, prove } from "../../../src/index.js";

const PRELUDE = `free c: channel. free d: channel [private].
free a, b: bitstring. free s, t, k: bitstring [private].
fun h(bitstring): bitstring. fun enc(bitstring, bitstring): bitstring.
reduc forall m: bitstring, n: bitstring; dec(enc(m, n), n) = m.
event start(bitstring). event finish(bitstring).
`;

export const DIFFIE_HELLMAN = `const g: bitstring. fun exp(bitstring, bitstring): bitstring.
equation forall x: bitstring, y: bitstring; exp(exp(g, x), y) = exp(exp(g, y), x).
`;

/** The text starts on line 6. */
export const read = (text) => parse(PRELUDE + text, { name: "model.pv" });

export async function verdicts(text, options = {}) {
  const { queries } = await prove(read(text), options);
  return queries.map(({ verdict }) => verdict).join(" ");
}
