/* Problems of any size whose verdicts are known by construction. */

const range = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

const FAMILIES: Readonly<Record<string, (size: number) => string>> = {
  /** Needham-Schroeder-Lowe among so many honest agents and the intruder. */
  agents: (size) => {
    const names = [...range(Math.max(2, size)).map((i) => `a${i}`), "i"].join(", ");
    return `% expect: secure
use dolev_yao.
I(X), I(K) -> I(aenc(X, K)).
I(aenc(X, pk(i))) -> I(X).
for A in ${names} do I(<A, pk(A)>). end
for A, B in ${names} where A != B do
  I(aenc(<na(A, B), A>, pk(B))).
  I(aenc(<N, A>, pk(B))) -> I(aenc(<N, nb(B, A), B>, pk(A))).
  I(aenc(<na(A, B), N, B>, pk(A))) -> I(aenc(N, pk(B))).
end
query I(nb(a1, a0)).`;
  },

  /** Each key is published under the one before. */
  keys: (size) => `% expect: attack
use dolev_yao.
${range(size)
  .map((i) => `I({k${size - i}}k${size - i - 1}).`)
  .join("\n")}
I(k0).
query I(k${size}).`,

  /** A counter under encryption that cycles through so many keys, and so never shows zero under the second. */
  counter: (size) => `% expect: secure
use dolev_yao.
I({zero}k0).
${range(size + 1)
  .map((i) => `I({X}k${i}) -> I({next(X)}k${(i + 1) % (size + 1)}).`)
  .join("\n")}
query I({zero}k1).`,

  /** Millen's ffgg: the attack needs so many sessions of the responder side by side, each shifting the fields by one. */
  ffgg: (size) => {
    const count = Math.max(2, size);
    const nonces = range(count).map((i) => `n${i}(S)`);
    const fields = range(count).map((i) => `X${i}`);
    const sealed = (parts: readonly string[]): string => `for_b(${parts.join(", ")})`;
    const all = [...fields, "Y"];
    return `% expect: attack
use dolev_yao.
${all.map((field) => `I(${field})`).join(", ")} -> I(${sealed(all)}).
${nonces.map((nonce) => `I(${nonce}).`).join(" ")}
${fields.map((field) => `I(${field})`).join(", ")} -> I(${sealed([...fields, "m"])}).
I(${sealed([nonces[0], ...fields])}) -> I(<X0, ${sealed([...fields, nonces[0]])}>).
query I(m).`;
  },

  /** Each key masks a hash of what came before, and the first is never published. */
  masks: (size) => `% expect: secure
use xor.
use dolev_yao.
I(X) -> I(h(X)).
I(a).
${range(size)
  .map((i) => `I(X) -> I(k${i + 1} + h(<X, k${i}>)).`)
  .join("\n")}
query I(k${size}).`,

  /** Published sums of three neighbours, which reveal one secret after another. */
  sums: (size) => `% expect: attack
use xor.
I(s0). I(s1).
${range(size)
  .map((i) => `I(s${i} + s${i + 1} + s${i + 2}).`)
  .join("\n")}
query I(s${size + 1}).`,
};

export const BUILT_IN_SIZES = [
  "agents:5",
  "agents:30",
  "keys:100",
  "keys:5000",
  "counter:10",
  "counter:200",
  "ffgg:10",
  "ffgg:50",
  "masks:100",
  "masks:1000",
  "sums:50",
  "sums:1000",
];

/** The text of `NAME:SIZE`, or nothing if that names no family. */
export function familyText(name: string): string | undefined {
  const [, family, size] = /^([a-z]+):([1-9]\d{0,5})$/.exec(name) ?? [];
  return family && Object.hasOwn(FAMILIES, family) ? `${FAMILIES[family](Number(size))}\n` : undefined;
}
