import fc from "fast-check";
import { expect, test } from "vitest";
import { SymbolTable } from "../../../src/logic/flat/symbol-table.js";
import { TermStore } from "../../../src/logic/flat/term-store.js";

const many = (item) => fc.array(fc.noBias(item), { minLength: 6000, maxLength: 6000 });

/** The number that a Map gives the key, counting up from zero. */
const numberIn = (map, key) => map.get(key) ?? map.set(key, map.size).get(key);

test("the store numbers terms as a Map does, and keeps their parts as it grows", () => {
  const property = fc.property(many(fc.tuple(fc.nat(5), fc.array(fc.nat(), { maxLength: 3 }))), (recipes) => {
    const [store, reference] = [new TermStore(), new Map()];
    for (const [head, picks] of [...recipes, ...recipes]) {
      const args = picks.map((pick) => (pick % (2 + Math.min(store.count, pick % 2 ? 4 : 5000))) - 2);
      const number = store.intern(head, [0, ...args], 1, args.length);
      if (number !== numberIn(reference, [head, ...args].join())) return false;
    }
    const partsOf = (term) => [store.heads[term], ...store.args.subarray(store.starts[term], store.starts[term + 1])];
    expect(Array.from({ length: store.count }, (_, term) => partsOf(term).join())).toEqual([...reference.keys()]);
    return store.count > 4096;
  });
  fc.assert(property, { seed: 31, numRuns: 5, endOnFailure: true });
});

test("the symbol table numbers names as a Map does, even those with one hash", () => {
  // "b\0" and "a\x83" hash alike.
  const names = fc
    .array(fc.constantFrom("a", "b\0", "a\x83", "é", "1"), { maxLength: 6 })
    .map((parts) => parts.join(""));
  const property = fc.property(many(fc.tuple(names, fc.nat(2))), (symbols) => {
    const [table, reference] = [new SymbolTable(), new Map()];
    const wrong = symbols.filter(([name, sort]) => {
      const number = table.numberOf(`(${name})`, 1, 1 + name.length, sort);
      const namesakes = [0, 1, 2].filter((other) => other === sort || reference.has(`${other}${name}`));
      return (
        number !== numberIn(reference, `${sort}${name}`) ||
        table.nameOf(number) !== name ||
        table.named(name).length !== namesakes.length
      );
    });
    expect(wrong).toEqual([]);
  });
  fc.assert(property, { seed: 32, numRuns: 5, endOnFailure: true });
});
