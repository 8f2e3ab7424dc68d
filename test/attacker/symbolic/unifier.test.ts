import fc from "fast-check";
import { expect, test } from "vitest";
import { exactTheory } from "../../../src/algebra/equations/theory.js";
import { Bindings } from "../../../src/attacker/symbolic/bindings.js";
import { PersistentArray } from "../../../src/attacker/symbolic/persistent-array.js";
import { Unifier } from "../../../src/attacker/symbolic/unifier.js";
import { choices } from "../../../src/base/lists.js";
import { parse } from "../../../src/index.js";
import { substitute } from "../../../src/logic/substitution.js";
import { subterms, variablesOf } from "../../../src/logic/subterms.js";
import { apply, variable } from "../../../src/logic/term.js";

const { signature, equations } = parse(
  "equation exp(exp(g, X), Y) = exp(exp(g, Y), X). equation open(seal(X, Y), Y) = X. p(a). query p(b).",
).problem;
const [g, a, b] = ["g", "a", "b"].map((name) => signature.constant(name));
const [exp, open, seal] = ["exp", "open", "seal"].map((name) => signature.function(name, 2));
const unifier = new Unifier(signature, exactTheory(equations));

function normal(term) {
  const args = term.args.map(normal);
  const [left, right] = args;
  if (term.symbol === open && left.symbol === seal && left.args[1] === right) return left.args[0];
  if (term.symbol === exp && left.symbol === exp && left.args[0] === g && left.args[1].id > right.id)
    return apply(exp, [apply(exp, [g, right]), left.args[1]]);
  return apply(term.symbol, args);
}

const leaves = fc.constantFrom(a, b, variable(0), variable(1));
const { term: terms } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 2 },
    leaves,
    fc.tuple(fc.constantFrom(exp, open, seal), tie("term"), leaves).map(([head, ...args]) => apply(head, args)),
    fc.tuple(leaves, leaves).map(([first, second]) => apply(exp, [apply(exp, [g, first]), second])),
  ),
}));
const VALUES = [a, b, apply(exp, [g, a]), apply(exp, [g, b]), apply(seal, [a, b])];

/** All ways to give the terms' variables values from the pool, as normal forms of the terms. */
function instances(list, pool) {
  const unknowns = variablesOf(list);
  return choices(unknowns.map(() => pool)).map((values) => {
    const substitution = [];
    for (const [i, unknown] of unknowns.entries()) substitution[unknown] = values[i];
    return list.map((term) => normal(substitute(term, substitution)));
  });
}

test("the unifiers modulo equations have exactly the ground solutions as instances", () => {
  let solved = 0;
  fc.assert(
    fc.property(terms, terms, (left, right) => {
      const found = unifier.unify([left], [right], new Bindings(2));
      for (const bindings of found)
        for (const [one, other] of instances(bindings.resolveAll([left, right]), [a, b])) expect(one).toBe(other);
      for (const values of choices([VALUES, VALUES])) {
        if (normal(substitute(left, values)) !== normal(substitute(right, values))) continue;
        const isCovered = found.some((bindings) =>
          instances(bindings.resolveAll([variable(0), variable(1)]), [...subterms(values)]).some(
            ([x, y]) => x === values[0] && y === values[1],
          ),
        );
        expect(isCovered).toBe(true);
        if (left !== right) solved++;
      }
    }),
    { seed: 1, numRuns: 250 },
  );
  expect(solved).toBeGreaterThan(50);
});

test("a subterm that occurs twice gets one form", () => {
  const key = apply(exp, [variable(0), a]);
  const found = unifier.variants([key, apply(seal, [b, key])], new Bindings(1));
  expect(found.map(({ terms: [form, sealed] }) => sealed.args[1] === form)).toEqual([true, true]);
});

test("terms that share subterms are unified and resolved as graphs", () => {
  const tower = (base) => Array.from({ length: 80 }).reduce((term) => apply(seal, [term, term]), base);
  const [bindings] = unifier.unify([tower(variable(0))], [tower(a)], new Bindings(1));
  expect(bindings.resolve(tower(variable(0))) === tower(a)).toBe(true);
});

test("every version of a persistent array keeps its own values", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(), fc.nat(6), fc.nat()), { maxLength: 40 }), (writes) => {
      const versions = [[PersistentArray.empty(), []]];
      for (const [from, slot, probe] of writes) {
        const [array, plain] = versions[from % versions.length];
        if (plain[slot] === undefined)
          versions.push([array.with(slot, versions.length), Object.assign([...plain], { [slot]: versions.length })]);
        const [other, expected] = versions[probe % versions.length];
        for (let i = 0; i <= 6; i++) expect(other.get(i)).toBe(expected[i]);
      }
    }),
    { seed: 1 },
  );
});
