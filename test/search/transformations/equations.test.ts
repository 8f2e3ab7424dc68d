import fc from "fast-check";
import { expect, test } from "vitest";
import { certificate, check, deduce, parse, prove } from "../../../src/index.js";
import { substitute } from "../../../src/logic/substitution.js";
import { apply } from "../../../src/logic/term.js";
import { match } from "../../../src/logic/unification.js";
import { naiveAttack } from "../../support/naive-search.js";
import { verdicts } from "../../support/verdicts.js";

const EQUATIONS = [
  "d(e(X, Y), Y) = X",
  "e(d(X, Y), Y) = X",
  "f(f(X)) = X",
  "f(g(X)) = X",
  "g(f(X)) = f(X)",
  "e(X, Y) = e(Y, X)",
  "e(e(a, X), Y) = e(e(a, Y), X)",
  "e(e(X, Y), Z) = e(e(X, Z), Y)",
  "f(e(X, Y)) = e(f(X), f(Y))",
  "d(X, X) = b",
  "f(a) = s",
  "d(e(X, Y), f(Y)) = X",
  "e(X, b) = X",
  "0 = k",
  "e(f(X), Y) = e(f(Y), X)",
  "e(e(e(a, X), Y), Z) = e(e(e(a, X), Z), Y)",
];

function terms(leaves, depth) {
  if (depth === 0) return fc.constantFrom(...leaves);
  const inner = terms(leaves, depth - 1);
  const unary = fc.tuple(fc.constantFrom("f", "g"), inner).map(([name, arg]) => `${name}(${arg})`);
  return fc.oneof(
    terms(leaves, 0),
    unary,
    fc.tuple(fc.constantFrom("e", "d"), inner, inner).map(([name, ...args]) => `${name}(${args})`),
  );
}

const open = terms(["X", "X", "a", "k"], 2);
const files = fc
  .tuple(
    fc.subarray(EQUATIONS, { minLength: 1, maxLength: 2 }),
    fc.subarray(["I(X) -> I(f(X)).", "I(X), I(Y) -> I(d(X, Y)).", "I(X), I(Y) -> I(e(X, Y))."]),
    fc.array(terms(["s", "s", "a", "k"], 2), { minLength: 1, maxLength: 2 }),
    fc.array(fc.tuple(open, open), { maxLength: 2 }),
  )
  .map(([equations, abilities, facts, rules]) =>
    [
      ...equations.map((equation) => `equation ${equation}.`),
      ...abilities,
      "I(a).",
      ...facts.map((fact) => `I(f(${fact})).`),
      ...rules.map(([from, to]) => `I(${from}) -> I(${to}).`),
      "query I(s).",
    ].join("\n"),
  );

/** The terms that one use of an equation, in either direction, turns this one into. */
function neighbours(term, equations) {
  const atRoot = equations
    .flatMap(({ left, right }) => [
      [left, right],
      [right, left],
    ])
    .flatMap(([from, to]) => {
      const values = [];
      return term.symbol.kind === "function" && match(from, term, values) ? [substitute(to, values)] : [];
    });
  const below = term.args.flatMap((arg, i) =>
    neighbours(arg, equations).map((other) => apply(term.symbol, term.args.with(i, other))),
  );
  return [...atRoot, ...below].filter(({ ground }) => ground);
}

/** Forward search over small facts, with rewriting as one more rule. */
function boundedAttack({ clauses, equations, queries }) {
  const facts = new Set(
    clauses.filter(({ hypotheses }) => hypotheses.length === 0).map(({ conclusions }) => conclusions[0]),
  );
  for (const fact of facts) {
    if (facts.size > 1500) break;
    const others = [...facts].slice(0, 12);
    const fired = clauses.flatMap(({ hypotheses, conclusions, variables }) => {
      const choices =
        hypotheses.length === 1
          ? [[fact]]
          : hypotheses.length === 2
            ? others.flatMap((other) => [
                [fact, other],
                [other, fact],
              ])
            : [];
      return choices.flatMap((choice) => {
        const values = [];
        if (!hypotheses.every((hypothesis, i) => match(hypothesis, choice[i], values))) return [];
        return [
          substitute(
            conclusions[0],
            variables.map((_, i) => values[i] ?? fact.args[0]),
          ),
        ];
      });
    });
    for (const next of [...neighbours(fact, equations), ...fired]) if (next.size <= 10) facts.add(next);
  }
  return facts.has(queries[0].atoms[0]);
}

test("under random small theories, a bounded forward search contradicts no secure", async () => {
  const seen = { secure: 0, onlyByEquations: 0 };
  const property = fc.asyncProperty(files, async (text) => {
    const { problem } = parse(text);
    const [verdict] = await verdicts(text, { timeout: 0.3 });
    const isAttacked = boundedAttack(problem);
    if (isAttacked) expect(verdict).not.toBe("secure");
    seen.secure += Number(verdict === "secure");
    seen.onlyByEquations += Number(isAttacked && !naiveAttack(problem, 0, 10));
  });
  await fc.assert(property, { seed: 31, numRuns: 160, endOnFailure: true });
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(5);
});

test.each([
  [
    "a destructor under xor",
    "use xor. equation d({X}K, K) = X. I(X) -> I(d(X + a, k)). I({s}k). I(a). query I(s).",
    "attack",
  ],
  [
    "a system that needs completion",
    "equation i(i(X)) = X. equation d(e(X, K), i(K)) = X. I(d(e(s, i(k)), k)). query I(s).",
    "attack",
  ],
  [
    "commuting encryption",
    "use dolev_yao. equation {{X}Y}Z = {{X}Z}Y. I({{s}k}l). I(l). I({X}l) -> I(X). I(k). query I(s).",
    "attack",
  ],
  ["zero on the left", "use xor. equation 0 = zero. I(s + n). I(n). query I(s + zero).", "attack"],
  ["zero on the left, and no attack", "use xor. equation 0 = zero. I(s + n). I(zero). query I(s).", "secure"],
  [
    "zero equal to a constant only after completion",
    "equation f(X) = 0. equation f(a) = c. I(n). I(X) -> J(X + n). J(c) -> I(s). query I(s).",
    "attack",
  ],
  ["ECB", "use dolev_yao, ecb. I({a, b}k). I({c, d}k). query I({a, d}k).", "attack"],
  [
    "Diffie-Hellman for an eavesdropper",
    "use diffie_hellman. I(exp(g, a)). I(exp(g, b)). query I(exp(exp(g, a), b)).",
    "secure",
  ],
])("%s", async (_, text, verdict) => {
  expect(await verdicts(text)).toEqual([verdict]);
});

test("equations that shrink are compiled, though no path order orients them", async () => {
  const text = `
    equation reveal(com(M, R, pub(T)), R, T) = M.
    equation com(N, cheat(M, R, T, N), pub(T)) = com(M, R, pub(T)).
    equation reveal(com(M, R, pub(T)), cheat(M, R, T, N), T) = N.
    equation cheat(N, cheat(M, R, T, N), T, O) = cheat(M, R, T, O).
    I(M), I(R), I(T), I(N) -> I(cheat(M, R, T, N)).
    I(yes). I(no). I(r). I(t1).
    I(R) -> Opens(com(no, R, pub(t1))). I(R) -> Opens(com(no, R, pub(t2))).
    query Opens(com(yes, r, pub(t1))). query Opens(com(yes, r, pub(t2))).`;
  expect(await verdicts(text, { strategy: "selection" })).toEqual(["attack", "secure"]);
});

test("linear equations that overlap are compiled if their closure is finite", async () => {
  const text = `
    use diffie_hellman.
    equation exp(exp(exp(g, X), Y), Z) = exp(exp(exp(g, X), Z), Y).
    I(exp(exp(g, a), b)). I(c).
    query I(exp(exp(exp(g, c), b), a)). query I(exp(exp(g, c), b)).`;
  expect(await verdicts(text, { strategy: "selection" })).toEqual(["attack", "secure"]);
});

test("a strategy that cannot compile an equation away names it", async () => {
  const input = parse("equation {{X}Y}Z = {{X}Z}Y. I({s}k). query I(s).");
  const [{ verdict, reason }] = (await prove(input, { strategy: "selection" })).queries;
  expect([verdict, reason]).toEqual(["unknown", expect.stringContaining("{{X}Y}Z = {{X}Z}Y")]);
});

test("compiling a clause with very many variants ends at the time limit", async () => {
  const input = parse(`equation d(f(X)) = X. I(X) -> I(${"d(".repeat(600)}X${")".repeat(600)}). I(a). query I(b).`);
  expect((await prove(input, { strategy: "selection", timeout: 0.1 })).queries[0].limit).toBe("time");
});

test("the checker refuses a rewrite step that is turned round", async () => {
  const input = parse("equation d({X}K, K) = X. I(d({s}k, k)). query I(s).");
  const stored = structuredClone(await certificate(input, await prove(input)));
  expect((await check(input, stored)).outcome).toBe("valid");
  stored.evidence[0].cases[0].steps.find((step) => "equation" in step).reversed = true;
  expect((await check(input, stored)).outcome).toBe("refused");
});

test("deduce gives the recipe, and proves that there is none", async () => {
  expect(await deduce("s", ["{s}k", "<a, k>"])).toMatchObject({
    verdict: "derivable",
    recipe: "decrypt(m1, second(m2))",
  });
  expect((await deduce("{b}k", ["{a, b}k"], { theories: ["cbc"] })).verdict).toBe("secret");
  expect((await deduce("{b}k", ["{a, b}k"], { theories: ["ecb"] })).verdict).toBe("derivable");
});
