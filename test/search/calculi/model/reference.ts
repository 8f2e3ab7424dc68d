// Random clauses over a tiny signature, and their meaning in a structure, computed in the plainest way.
import fc from "fast-check";
import {
  a,
  b,
  differs,
  equals,
  f,
  I,
  pair,
  plus,
  predicate,
  rule,
  signature,
  X,
  Y,
  Z,
} from "../../../support/built-problems.js";

const some = (items, minLength, maxLength) => fc.array(items, { minLength, maxLength });
const applied = (make, ...args) => fc.tuple(...args).map((values) => make(...values));

function terms(depth, combine) {
  const leaf = fc.constantFrom(X, X, Y, Z, a, b);
  if (depth === 0) return leaf;
  const inner = terms(depth - 1, combine);
  return fc.oneof(leaf, applied(f, inner), applied(combine, inner, inner));
}

export function clauses(withXor) {
  const term = terms(2, withXor ? plus : pair);
  const atom = fc.oneof(
    { weight: 5, arbitrary: applied(I, term) },
    fc.constant(predicate("p")()),
    applied(equals, term, term),
    applied(differs, term, term),
  );
  return fc.noBias(applied((body, heads) => rule(body, ...heads), some(atom, 0, 2), some(atom, 0, 2)));
}

export function tuples(size, length) {
  const elements = [...Array(size).keys()];
  return length === 0 ? [[]] : tuples(size, length - 1).flatMap((rest) => elements.map((last) => [...rest, last]));
}

/** The structure whose tables, laid end to end, are the cells. */
export function structureOf(size, cells) {
  let at = 0;
  const table = (name, arity, bound) => {
    return { name, arity, values: Array.from({ length: size ** arity }, () => (cells[at++] ?? 0) % bound) };
  };
  const predicates = [table("I", 1, 2), table("p", 0, 2)];
  const functions = [table("a", 0, size), table("b", 0, size), table("f", 1, size), table("pair", 2, size)];
  return { size, functions, predicates };
}

export function isTrue({ hypotheses, conclusions }, { size, functions, predicates }) {
  return tuples(size, 3).every((values) => {
    const value = ({ variable, symbol, args }) => {
      if (variable >= 0) return values[variable];
      const inner = args.map(value);
      if (symbol === signature.xor) return inner.reduce((left, right) => left ^ right, 0);
      if (symbol === signature.equals) return inner[0] === inner[1];
      if (symbol === signature.differs) return inner[0] !== inner[1];
      const table = [...functions, ...predicates].find(({ name }) => name === symbol.name);
      return table.values[inner.reduce((row, arg) => row * size + arg, 0)];
    };
    return hypotheses.some((atom) => atom.symbol !== signature.differs && !value(atom)) || conclusions.some(value);
  });
}
