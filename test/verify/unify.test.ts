import { expect, test } from "vitest";
import { InputError, unify, UsageError } from "../../src/index.js";

test.each([
  ["free", ["f(X, Y) = f(Y, Z)"], [{ Y: "X", Z: "X" }]],
  ["free", ["f(X, k(Y)) = f(Y, X)"], []],
  ["ac", ["X^2 = a^4 * b^2"], [{ X: "a^2 * b" }]],
  ["abelian_group", ["X^100000000000000000001 = a^200000000000000000002"], [{ X: "a^2" }]],
  ["abelian_group", ["X^2 * Y^4 = a"], []],
  ["abelian_group", ["X = f(X * Y)", "X * Y = a"], [{ X: "f(a)", Y: "a * inverse(f(a))" }]],
  ["chain", ["bc(V, X) = bc(V, Y)"], [{ V: "nil" }, { Y: "X" }]],
  ["chain", ["Y = f(bc(U, Y))"], [{ Y: "f(nil)", U: "nil" }]],
  ["cbc_chain", ["U = bc(U, a)"], [{ U: "nil" }]],
  ["cbc_chain", ["bc(X + cons(a, nil), b) = cons(h(a, b), nil)"], [{ X: "0" }]],
  ["distributive_exp", ["mul(V, Y) = exp(V, W)"], []],
  ["exponent_group", ["exp(X, a) = exp(g, a * b)"], [{ X: "exp(g, b)" }]],
  ["rsa_blinding", ["X * exp(a, c) = exp(X, b) * a"], []],
])("%s: %j has the complete set %j", async (theory, equations, unifiers) => {
  const verdict = unifiers.length > 0 ? "unifiable" : "no-unifier";
  expect(await unify(equations, { theory })).toEqual({ verdict, unifiers, complete: true });
});

test("a product may cancel down to the base of a power, and that to the unit of another group", async () => {
  const { unifiers } = await unify(["add(Y, inverse(f(X)) * exp(zero * f(1), X)) = Y"], { theory: "purse" });
  expect(unifiers).toEqual([{ X: "1" }]);
});

test("two products of three variables have 265 unifiers", async () => {
  expect((await unify(["X * Y * Z = U * V * W"], { theory: "ac" })).unifiers).toHaveLength(265);
});

test.each([
  ["cbc_chain", "U = bc(U, X)"],
  ["rsa_blinding", "X * exp(a, Y) = exp(X, b) * exp(exp(a, c), b) * exp(a, c)^-1 * exp(a, d)"],
  ["homomorphism", "X * h(X) = a * h(h(h(a)))"],
])("%s: %s has unifiers, and the set is not called complete", async (theory, equation) => {
  expect(await unify([equation], { theory })).toMatchObject({ verdict: "unifiable", complete: false });
});

test("a limit leaves the unifiers so far", async () => {
  const result = await unify(["A * B * C * D * E * F = U * V * W * X * Y * Z"], { theory: "ac", timeout: 0.05 });
  expect(result).toMatchObject({ complete: false, reason: expect.stringContaining("time limit") });
});

test.each([
  ["free", "X * Y = a", "1:3: the theory free has no *"],
  ["ac", "X + Y = a", "1:3: the theory ac has no +"],
  ["ac", "X^-1 = a", "a power must be positive"],
  ["chain", "cons(X, X) = nil", "X is used both as a list and as a block"],
  ["chain", "f(L, h(L, a)) = f(bc(L, a), b)", "L is used both as a list and as a block"],
  ["xor", "f(X)", "expected"],
])("%s: %s is refused", async (theory, equation, message) => {
  await expect(unify([equation], { theory })).rejects.toThrow(InputError);
  await expect(unify([equation], { theory })).rejects.toThrow(message);
});

test("an unknown theory is refused", async () => {
  await expect(unify(["X = a"], { theory: "toString" })).rejects.toThrow(UsageError);
});
