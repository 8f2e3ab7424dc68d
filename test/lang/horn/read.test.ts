import { expect, test } from "vitest";
import { parse, prove } from "../../../src/index.js";

test("a declared function is never a variable", () => {
  expect(() => parse("fun f/1. query c:s[]. reduc c:f.", { format: "horn" })).toThrow(/f takes 1 argument, not 0/);
});

test.each(["select x: t; c( *x)/5.", "noselect x: t; c(x).", "equation [convergent] forall x: t; g(f(x)) = x."])(
  "%s is read",
  async (declaration) => {
    const text = `type t. const a: t. fun f(t): t. fun g(t): t. pred c(t). ${declaration} query c(a). clauses c(a).`;
    expect((await prove(parse(text, { format: "horntype" }))).queries[0].verdict).toBe("attack");
  },
);
