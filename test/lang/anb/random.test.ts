import fc from "fast-check";
import { expect, test } from "vitest";
import { make } from "../../../src/algebra/messages.js";
import { Deduction } from "../../../src/attacker/deduction.js";
import { INTERRUPTED, LimitReached, watched } from "../../../src/base/limits.js";
import { InputError } from "../../../src/index.js";
import { allProperties } from "../../../src/lang/anb/analysis.js";
import { BoundedSearch } from "../../../src/lang/anb/bounded-search.js";
import { abstractionsFor, WITH_EVENTS, translate } from "../../../src/lang/anb/translate/abstractions.js";
import { eventClauses } from "../../../src/lang/anb/translate/events.js";
import { subterms } from "../../../src/logic/subterms.js";
import { Signature, sum } from "../../../src/logic/term.js";
import { Budget } from "../../../src/search/core/budget.js";
import { CorrespondenceProver } from "../../../src/search/correspondence/prover.js";
import { decide } from "../../../src/search/portfolio/decide.js";
import { protocols } from "../../support/random-protocols.js";
import { read } from "./models.js";

function readable(text, options) {
  try {
    return [read(text, options).model];
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

function hasRun(protocol, property) {
  const steps = new BoundedSearch(protocol, property, () => 2).resume(600);
  for (let step = steps.next(); ; step = steps.next()) if (step.done) return !!step.value;
}

test.each([
  [[], []],
  [["channels"], []],
  [["xor"], []],
  [["exp"], []],
  [["blind"], ["blind", "cbc"]],
  [[], ["ecb"]],
])(
  "with %j and theories %j, no translation is secure where the solver finds a run",
  { timeout: 120_000 },
  async (features, theories) => {
    let agreed = 0;
    const texts = fc.sample(protocols(features), { seed: 6, numRuns: 14 });
    for (const protocol of texts.flatMap((text, i) => readable(text, { untyped: i % 2 === 1, theories }))) {
      const broken = protocol.goals.map((_, goal) => hasRun(protocol, { goal, kind: "secrecy" }));
      for (const abstraction of abstractionsFor(protocol)) {
        const problem = translate(protocol, abstraction);
        const queries = problem.queries.filter((_, goal) => broken[goal]);
        const results = await decide(
          { ...problem, queries },
          { strategy: "auto", certify: false },
          new Budget({ timeout: 0.3 }),
        );
        expect(
          results.filter(({ verdict }) => verdict === "secure"),
          protocol.span.source.text,
        ).toEqual([]);
        agreed += results.filter(({ verdict }) => verdict === "attack").length;
      }
    }
    expect(agreed).toBeGreaterThan(5);
  },
);

/** The prover's outcome, or nothing if it takes too much work. That is counted, so no machine differs. */
function judged(clauses, prover, property) {
  const steps = prover.search(clauses.correspondence(property)).next();
  let readings = 0;
  const limit = () => (++readings > 20 ? INTERRUPTED : undefined);
  try {
    return watched(limit, () => {
      for (let step = steps.next(); ; step = steps.next()) if (step.done) return step.value.kind;
    });
  } catch (error) {
    if (error instanceof LimitReached) return undefined;
    throw error;
  }
}

test.each([[["agreement"]], [["agreement", "channels"]], [["agreement", "exp"]], [["guessing"]]])(
  "with %j, no correspondence holds where the solver finds a run",
  { timeout: 120_000 },
  (features) => {
    const counts = { holds: 0, violation: 0 };
    const texts = fc.sample(protocols(features), { seed: 2, numRuns: 30 });
    for (const [i, protocol] of texts.flatMap((text, i) => readable(text, { untyped: i % 4 === 3 })).entries()) {
      const clauses = eventClauses(protocol, WITH_EVENTS[i % WITH_EVENTS.length]);
      if (typeof clauses === "string") continue;
      const prover = new CorrespondenceProver(clauses.problem, clauses.vocabulary);
      for (const property of allProperties(protocol)) {
        const outcome = judged(clauses, prover, property);
        if (!outcome) break;
        if (outcome in counts) counts[outcome]++;
        if (outcome === "holds") expect(hasRun(protocol, property), protocol.span.source.text).toBe(false);
      }
    }
    expect(Math.min(counts.holds, counts.violation)).toBeGreaterThan(3);
  },
);

const signature = new Signature();
const [a, b, c, k] = [..."abck"].map((name) => signature.constant(name));
const term = (name, ...args) => make(signature, name, ...args);
const xor = (...terms) => sum(signature, terms);

function deduces(known, goal, theories = []) {
  const deduction = new Deduction(theories);
  for (const message of known) deduction.add(message, "seen");
  return !!deduction.recipeFor(goal);
}

test("deduction builds a compound under a sum, and unblinds twice", () => {
  expect(deduces([a, b], xor(term("pair", a, b), a))).toBe(true);
  const signed = (body) => term("aenc", body, term("inv", k));
  const known = [signed(term("blind", term("blind", c, a), b)), a, b];
  expect([deduces(known, signed(c)), deduces(known, signed(c), ["blind"])]).toEqual([false, true]);
});

test("deduction agrees with closing the subterms under every rule", () => {
  const { message } = fc.letrec((tie) => ({
    message: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom(a, b, c, k),
      fc
        .tuple(fc.constantFrom("pair", "enc", "xor", "xor"), tie("message"), tie("message"))
        .map(([name, ...args]) => (name === "xor" ? xor(...args) : term(name, ...args))),
    ),
  }));
  const property = fc.property(fc.array(message, { minLength: 1, maxLength: 3 }), message, (given, goal) => {
    const span = new Set([signature.zero]);
    const learn = (known) => span.has(known) || Array.from(span).forEach((other) => span.add(xor(other, known)));
    given.forEach(learn);
    for (let size = 0; size < span.size;) {
      size = span.size;
      for (const part of subterms([...given, goal])) {
        if (part.symbol.arity !== 2) continue;
        if (part.args.every((arg) => span.has(arg))) learn(part);
        if (span.has(part) && (part.symbol.name === "pair" || span.has(part.args[1]))) part.args.forEach(learn);
      }
    }
    expect(deduces(given, goal)).toBe(span.has(goal));
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
