import { expect, test } from "vitest";
import { unifyMessages } from "../../src/algebra/message-unification.js";
import { make, raise } from "../../src/algebra/messages.js";
import { Signature, variable } from "../../src/logic/term.js";

test("exponents commute where a repeated variable makes two powers meet", () => {
  const signature = new Signature();
  const [g, a, b] = ["g", "a", "b"].map((name) => signature.constant(name));
  const [x, y] = [variable(0), variable(1)];
  const powers = make(signature, "pair", raise(signature, g, [a, y]), raise(signature, g, [b, a]));
  const found = [...unifyMessages(signature, [[make(signature, "pair", x, x), powers]], { values: [], unused: 2 })];
  expect(found.map(({ values }) => values[1]?.symbol.name)).toEqual(["b"]);
});
