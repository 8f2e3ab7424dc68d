import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../../../../src/index.js";
import { explore } from "../../../support/naive-explorer.js";
import { processes, QUERIES } from "../../../support/random-processes.js";
import { searched } from "./support.js";

// The checker has replayed each attack, so the naive search is needed only against a wrong "none".
test.each([[[]], [["tables"]], [["channels", "phases"]], [["passive", "channels"]]])(
  "with %j, the search of two copies is complete, and has every attack that a naive one finds",
  { timeout: 120_000 },
  (features) => {
    const counts = { none: 0, attack: 0, confirmed: 0 };
    for (const random of fc.sample(processes(features), { seed: 19, numRuns: 10 })) {
      const { model } = parse(random.text, { name: "random.pv" });
      const found = explore(random, 200);
      Object.keys(QUERIES).forEach((name, query) => {
        const { kind, reason } = searched(model, query, 2);
        expect(reason, `${name} in ${random.text}`).toBeUndefined();
        if (found.has(name)) expect(kind, `${name} in ${random.text}`).toBe("attack");
        counts[kind]++;
        if (found.has(name)) counts.confirmed++;
      });
    }
    expect(Math.min(counts.none, counts.confirmed)).toBeGreaterThan(3);
  },
);
