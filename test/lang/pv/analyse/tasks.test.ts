import { expect, test } from "vitest";
import { Tasks } from "../../../../src/lang/pv/analyse/tasks.js";

/** The names of the tasks in the order of their turns, on a clock that only they move. */
async function turns(shares, secondsToStart, count) {
  const budget = { seconds: 0, part: () => budget };
  const tasks = new Tasks();
  let order = "";
  for (const [name, share] of Object.entries(shares)) {
    const resume = async () => {
      budget.seconds += order.includes(name) ? 0.05 : secondsToStart;
      order += name;
      return false;
    };
    tasks.add({ queries: [], resume }, share);
  }
  while (order.length < count) await tasks.advance(budget);
  return order;
}

test("searches that start quickly all start at once, the largest share first", async () => {
  expect(await turns({ a: 1, b: 3, c: 2 }, 0.01, 3)).toBe("bca");
});

test("slow starts do not keep the searches under way from their turns, and all do start", async () => {
  const order = await turns({ a: 6, b: 0.2, c: 0.1 }, 0.5, 100);
  expect(order).toMatch(/^aba{20,}ca+$/);
});

test("a slow start of the first search delays no other", async () => {
  expect(await turns({ a: 6, b: 6 }, 0.5, 2)).toBe("ab");
});
