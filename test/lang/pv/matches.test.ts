import { expect, test } from "vitest";
import { verdicts } from "./models.js";

const commutative = (options = "") => `fun f(bitstring, bitstring): bitstring ${options}.
  equation forall x: bitstring, y: bitstring; f(x, y) = f(y, x). query attacker(s).`;
const PART = `${commutative()} reduc forall x: bitstring, y: bitstring; part(f(x, y)) = x [private].`;
const PICK = `${commutative()} reduc forall x: bitstring, y: bitstring; pick(x, y) = f(x, x);
  forall x: bitstring, y: bitstring; pick(x, y) = f(y, y) [private].`;

test.each([
  ["a destructor", `${PART} process out(c, part(f(a, s)))`],
  ["a destructor under replication", `${PART} process !out(c, part(f(a, s)))`],
  ["a pattern", `${commutative("[data]")} process let f(x, y) = f(a, s) in out(c, x)`],
  ["two rules", `${PICK} process let z = pick(a, b) in (if z = f(b, b) then out(c, s)) else out(c, a)`],
])("every match modulo the equations is followed: %s", async (_, text) => {
  expect(await verdicts(text)).toMatch(/^(possible-)?attack$/);
});

test("a sure match still rules out the else branch", async () => {
  expect(await verdicts(`${PART} process let z = part(f(a, b)) in 0 else out(c, s)`)).toBe("secure");
});
