// Random Horn problems with every kind of constraint, and a ground search that shares nothing with the engine.
import fc from "fast-check";
import { substitute } from "../../src/logic/substitution.js";
import { variablesOf } from "../../src/logic/subterms.js";
import { apply, Signature, variable } from "../../src/logic/term.js";
import { match } from "../../src/logic/unification.js";

const span = { source: { name: "", text: "" }, start: 0, end: 0 };

export const constrainedProblems = fc
  .array(fc.noBias(fc.nat(5039)), { minLength: 500, maxLength: 500 })
  .map((choices) => build(choices.values()));

function build(choices) {
  const below = (bound) => (choices.next().value ?? 0) % bound;
  const pick = (items) => items[below(items.length)];
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
  const signature = new Signature();
  const fun = (name, ...args) => apply(signature.function(name, args.length), args);
  const atom = (name, ...args) => apply(signature.predicate(name, args.length), args);
  const [X, Y, Z] = [0, 1, 2].map(variable);
  const [a, b, s, zero, any] = ["a", "b", "s", "zero", "any"].map((name) => fun(name));
  const [hasNumbers, hasEvents] = [below(3) === 0, below(2) === 0];

  const term = (depth, leaves) => {
    const kind = depth === 0 ? 0 : below(5);
    if (kind < 2) return pick([...leaves, ...leaves, ...leaves, a, b, s, hasNumbers ? zero : a]);
    if (kind === 2) return fun(hasNumbers ? "next" : "f", term(depth - 1, leaves));
    return fun(kind === 3 ? "pair" : "enc", term(depth - 1, leaves), term(depth - 1, leaves));
  };
  const fact = (leaves) =>
    below(6) === 0 ? atom("R", term(1, leaves), term(1, leaves)) : atom(pick(["I", "I", "P"]), term(2, leaves));
  const side = () => (below(2) === 0 ? pick([X, Y, zero]) : fun("next", pick([X, Y, zero])));
  const guard = () => {
    if (hasEvents && below(2) === 0) return atom("event", pick([a, b, X]), term(below(2), [X, Y]));
    if (hasNumbers && below(3) > 0)
      return below(2) === 0 ? atom("atLeast", side(), side()) : atom(pick(["nat", "notNat"]), side());
    return apply(signature.differs, [pick([X, Y, fun("pair", X, Y)]), term(below(2), [X, Y, any])]);
  };
  const rule = (hypotheses, conclusion) => ({ hypotheses, conclusions: [conclusion], variables: ["X", "Y"], span });
  const I = (message) => atom("I", message);
  const clauses = [
    rule([I(X), I(Y)], I(fun("pair", X, Y))),
    rule([I(fun("pair", X, Y))], I(X)),
    rule([I(fun("pair", X, Y))], I(Y)),
    rule([I(X), I(Y)], I(fun("enc", X, Y))),
    rule([I(fun("enc", X, Y)), I(Y)], I(X)),
    rule([], I(pick([a, fun("name", X)]))),
    ...(hasNumbers ? [rule([], I(zero)), rule([I(X)], I(fun("next", X)))] : []),
    ...some(1, 3, () => rule([], fact([]))),
    ...some(2, 5, () => {
      const facts = some(1, 2, () => fact([X, Y]));
      return rule([...facts, ...some(0, 2, guard)], fact(variablesOf(facts).map(variable)));
    }),
  ];
  const query = (atoms) => ({ atoms, text: "", variables: ["X", "Y"], span });
  const [successor, isNatural, isNotNatural, atLeast] = [
    fun("next", X),
    atom("nat", X),
    atom("notNat", X),
    atom("atLeast", X, Y),
  ].map(({ symbol }) => symbol);
  const event = (...args) => atom("event", ...args);
  const lemmas = [
    { premises: [event(X, Y), event(X, Z)], cases: [[apply(signature.equals, [Y, Z])]], matchesConclusion: false },
    { premises: [event(a, X)], cases: [[event(b, Y)], [apply(signature.differs, [X, X])]], matchesConclusion: false },
  ];
  return {
    signature,
    clauses,
    equations: [],
    queries: [query([I(s)]), ...some(1, 2, () => query([fact([X]), ...some(0, 1, guard)]))],
    universals: [any.symbol],
    naturals: { zero: zero.symbol, successor, isNatural, isNotNatural, atLeast },
    blocking: [event(X, Y).symbol],
    lemmas: below(2) === 0 ? lemmas : [],
    hints: { selection: [], underivable: some(0, 2, () => I(pick([b, s]))) },
  };
}

/** The queries that hold among small facts. With lemmas, `event(X, Y)` holds only if `Y` is `a`, which satisfies them. */
export function groundAttacks(problem) {
  const { signature, clauses, queries, naturals, universals, blocking, lemmas } = problem;
  const [a, b, zero] = ["a", "b", "zero"].map((name) => signature.constant(name));
  const spare = [a, b, zero, apply(naturals.successor, [zero])];
  const number = (term) => (term === zero ? 0 : term.symbol === naturals.successor ? 1 + number(term.args[0]) : NaN);
  const open = (term) => (term.symbol === universals[0] ? variable(0) : apply(term.symbol, term.args.map(open)));
  const tests = new Map([
    [signature.differs, ([left, right]) => !match(open(right), left, [])],
    [naturals.isNatural, ([term]) => number(term) >= 0],
    [naturals.isNotNatural, ([term]) => Number.isNaN(number(term))],
    [naturals.atLeast, ([left, right]) => number(left) >= number(right)],
    [blocking[0], ([, value]) => lemmas.length === 0 || value === a],
  ]);
  const facts = new Set();
  const solutions = (atoms) => {
    let found = [[]];
    for (const atom of atoms.filter(({ symbol }) => !tests.has(symbol)))
      found = found.flatMap((values) =>
        [...facts].flatMap((fact) => {
          const extended = values.slice();
          return match(atom, fact, extended) ? [extended] : [];
        }),
      );
    for (const index of [0, 1])
      found = found.flatMap((values) =>
        values[index] ? [values] : spare.map((value) => Object.assign(values.slice(), { [index]: value })),
      );
    return found.filter((values) =>
      atoms.every((atom) => tests.get(atom.symbol)?.(substitute(atom, values).args) ?? true),
    );
  };
  for (let round = 0; round < 6; round++) {
    const derived = clauses.flatMap(({ hypotheses, conclusions }) =>
      solutions(hypotheses).map((values) => substitute(conclusions[0], values)),
    );
    const fresh = [...new Set(derived)].filter((fact) => !facts.has(fact));
    for (const fact of fresh.sort((left, right) => left.size - right.size).slice(0, 8)) facts.add(fact);
  }
  return queries.map(({ atoms }) => solutions(atoms).length > 0);
}
