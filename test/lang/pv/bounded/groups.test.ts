import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../../../src/index.js";
import { searchRuns } from "../../../../src/lang/pv/bounded/search.js";
import { processes, QUERIES } from "../../../support/random-processes.js";
import { searched } from "./support.js";

const GROUP = `fun mult(bitstring, bitstring): bitstring. fun inverse(bitstring): bitstring. const one: bitstring.
equation forall x: bitstring, y: bitstring; mult(x, y) = mult(y, x).
equation forall x: bitstring, y: bitstring, z: bitstring; mult(mult(x, y), z) = mult(x, mult(y, z)).
equation forall x: bitstring; mult(x, one) = x.
equation forall x: bitstring; mult(x, inverse(x)) = one.`;

function within(steps, search) {
  for (let count = 0; count < steps; count++) {
    const { done, value } = search.next();
    if (done) return value;
  }
  return { kind: "incomplete" };
}

// A group that the process does not use gives the attacker nothing, but it selects the other search.
test.each([
  [[], 1],
  [["tables"], 1],
  [["channels", "phases"], 1],
  [["passive", "channels"], 1],
  [[], 2],
])("with %j and %i copies, the search modulo groups agrees with the plain one", (features, copies) => {
  const counts = { none: 0, attack: 0, incomplete: 0 };
  for (const { text } of fc.sample(processes(features), { seed: 23, numRuns: 5 })) {
    const [plain, grouped] = [text, `${GROUP}\n${text}`].map((each) => parse(each, { name: "random.pv" }).model);
    Object.keys(QUERIES).forEach((name, query) => {
      const { kind, reason } = within(
        300,
        searchRuns(grouped, query, () => copies),
      );
      counts[kind]++;
      expect(reason, `${name} in ${text}`).toBe(undefined);
      if (kind !== "incomplete") expect(kind, `${name} in ${text}`).toBe(searched(plain, query, copies).kind);
    });
  }
  expect(Math.min(counts.none, counts.attack)).toBeGreaterThan(0);
});
