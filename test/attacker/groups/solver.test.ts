import fc from "fast-check";
import { expect, test } from "vitest";
import { Intruder } from "../../../src/attacker/groups/intruder.js";
import { Knowledge } from "../../../src/attacker/groups/knowledge.js";
import { stepsOf } from "../../../src/attacker/groups/recipe.js";
import { ConstraintSolver } from "../../../src/attacker/groups/solver.js";
import { showTerm } from "../../../src/logic/print.js";
import { subterms } from "../../../src/logic/subterms.js";
import { variable } from "../../../src/logic/term.js";
import { algebraNamed, oneStepFrom, withinSteps, writtenTerms } from "../../support/algebras.js";

const RUNS = 150;
const GROUP = ["*/2", "*/2", "inverse/1"];
const OPERATORS = {
  abelian_group: [...GROUP, "enc/2", "f/1"],
  exponent_group: [...GROUP, "exp/2", "exp/2", "exp/2", "enc/2"],
  homomorphism: [...GROUP, "h/1", "h/1", "enc/2"],
  purse: ["*/2", "inverse/1", "add/2", "neg/1", "dot/2", "recip/1", "exp/2", "h/1", "h/1"],
};

/** The intruder has every operator, and `g`. The names `a`, `b` and `c` are secret. */
function setting(theory) {
  const named = algebraNamed(theory);
  const [x, y] = [variable(0), variable(1)];
  const decrypt = { message: named.make("enc", x, y), keys: [y], result: x, variableCount: 2 };
  const intruder = new Intruder(named.algebra, ({ name }) => !"abc".includes(name), [decrypt]);
  const terms = (leaves, depth = 2) =>
    writtenTerms(named.make, leaves, OPERATORS[theory], depth).map((term) => named.algebra.normalise(term));
  const knowing = (messages) => {
    const knowledge = new Knowledge(intruder);
    for (const message of messages) knowledge.add(message);
    return knowledge;
  };
  return { ...named, intruder, terms, knowing };
}

test.each(Object.keys(OPERATORS))("%s: recipes evaluate, and what a forward search reaches has one", (theory) => {
  const named = setting(theory);
  const { algebra, terms, knowing } = named;
  const seen = { derived: 0, secret: 0 };
  const messages = fc.array(terms(["a", "b", "c"]), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    messages,
    terms(["a", "b", "c"]),
    fc.infiniteStream(fc.nat()),
    (given, target, random) => {
      const recipe = knowing(given).derive(target);
      seen[recipe ? "derived" : "secret"]++;
      for (const step of recipe ? stepsOf(recipe) : []) {
        const args = step.args.map(({ term }) => term);
        if (step.kind === "given") expect(given).toContain(step.term);
        else if (step.kind === "apply") expect(algebra.apply(step.symbol, args)).toBe(step.term);
        else expect(named.make("enc", step.term, args[1])).toBe(args[0]);
      }
      if (recipe) expect(stepsOf(recipe).map(({ term }) => term)).toContain(target);

      // The intermediate results are not told to the procedure, which has to find each from the messages alone.
      let reached = given;
      for (let round = 0; round < 4; round++) {
        const opened = reached.flatMap(({ symbol, args }) =>
          symbol.name === "enc" && reached.includes(args[1]) ? args[0] : [],
        );
        const next = oneStepFrom(named, [...reached, ...opened], OPERATORS[theory]).sort(
          (left, right) => left.size - right.size,
        );
        const picked = [0, 1, 2].map(() => next[random.next().value % next.length]);
        reached = [...new Set([...given, ...next.slice(0, 3), ...picked])];
      }
      for (const term of reached) expect(knowing(given).derive(term), showTerm(term)).toBeDefined();
    },
  );
  fc.assert(property, { seed: 7, numRuns: Math.ceil(RUNS / 3), endOnFailure: true });
  expect(Math.min(seen.derived, seen.secret)).toBeGreaterThan(RUNS / 30);
});

/** Two inputs, each answered by a message; then perhaps a test, and a message for the intruder to derive. */
function constraints({ algebra, intruder, make, knowing }, frame, equation, secret) {
  const goals = [variable(0), variable(1), secret].map((term, i) => ({ term, stage: frame.length - 2 + i }));
  const text = [...frame, ...(equation ?? []), secret].map((term) => showTerm(term)).join("; ");
  const holds = (values) => {
    const instance = (term) => algebra.instance(term, values);
    const own = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => make(`own${i}`));
    const isDerived = ({ term, stage }) =>
      knowing([...own, ...frame.slice(0, stage).map(instance)]).derive(instance(term));
    return (!equation || instance(equation[0]) === instance(equation[1])) && goals.toReversed().every(isDerived);
  };
  const solve = () => {
    const solver = new ConstraintSolver(intruder);
    const start = { frame, goals, values: [variable(0), variable(1)], uses: [] };
    let steps = 0;
    for (const unified of solver.unify(start, equation ? [equation] : [])) {
      for (const solved of solver.solve(unified)) {
        if (++steps > 150) return "incomplete";
        if (!solved) continue;
        const own = solved.values.map((_, i) => make(`own${i}`));
        expect(holds(solved.values.map((value) => algebra.instance(value, own))), text).toBe(true);
        return "attack";
      }
    }
    return solver.incompleteness ? "incomplete" : "none";
  };
  return { text, holds, outcome: withinSteps(20, text, solve) };
}

const NAMES = ["a", "b", "c", "g"];

function processes({ make, terms }) {
  const open = (leaves) => terms([...NAMES, ...leaves]).filter(({ ground, variable }) => !ground && variable < 0);
  const frames = fc.tuple(fc.array(terms(NAMES), { minLength: 1, maxLength: 3 }), open([0, 0]), open([0, 1, 1]));
  return { open, frames: frames.map(([first, ...answers]) => [make("g"), ...first, ...answers]) };
}

test.each(Object.keys(OPERATORS))("%s: no complete search misses a run that brute force finds", (theory) => {
  const named = setting(theory);
  const { open, frames } = processes(named);
  const tests = fc.option(fc.tuple(open([0, 1]), named.terms([...NAMES, 0])), { freq: 2 });
  const seen = { attack: 0, none: 0, incomplete: 0 };
  const property = fc.property(frames, tests, named.terms([...NAMES, 1]), (frame, equation, secret) => {
    const { text, holds, outcome } = constraints(named, frame, equation, secret);
    seen[outcome]++;
    if (outcome !== "none") return;
    const inputs = (messages) => oneStepFrom(named, messages.slice(-2), OPERATORS[theory]).slice(0, 8);
    for (const x of inputs(frame.slice(0, -2)))
      for (const y of inputs([x, named.algebra.instance(frame.at(-2), [x])])) expect(holds([x, y]), text).toBe(false);
  });
  fc.assert(property, { seed: 11, numRuns: Math.ceil(RUNS / 5), endOnFailure: true });
  expect(Math.min(seen.attack, seen.none)).toBeGreaterThan(RUNS / 100);
});

test.each(Object.keys(OPERATORS))(
  "%s: a run that was planted is found, or the search says that it is incomplete",
  (theory) => {
    const named = setting(theory);
    const { algebra, knowing } = named;
    const { open, frames } = processes(named);
    const seen = { attack: 0, incomplete: 0 };
    const property = fc.property(
      frames,
      open([0, 1]),
      open([0, 1]),
      fc.infiniteStream(fc.nat()),
      (frame, tested, key, random) => {
        const pick = (list) => list[random.next().value % list.length];
        /** A few operations on what can be had of the messages' parts. */
        const computed = (messages) => {
          const knowledge = knowing(messages);
          const parts = [...subterms(messages)].filter((part) => knowledge.derive(part));
          let term = pick([messages.at(-1), pick(parts)]);
          for (let count = pick([0, 1, 1, 2, 3]); count > 0; count--) {
            const [name, arity] = pick(OPERATORS[theory]).split("/");
            const args = pick([
              [term, pick(parts)],
              [pick(parts), term],
            ]);
            term = algebra.normalise(named.make(name, ...(arity === "1" ? [term] : args)));
          }
          return term;
        };
        const values = [computed(frame.slice(0, -2))];
        const sent = (count) => frame.slice(0, count).map((message) => algebra.instance(message, values));
        values.push(computed(sent(-1)));
        const equation = pick([null, [tested, algebra.instance(tested, values)]]);
        const secret = knowing(sent()).derive(algebra.instance(key, values))
          ? pick([key, computed(sent())])
          : computed(sent());
        const { text, holds, outcome } = constraints(named, frame, equation, secret);
        expect(holds(values), text).toBe(true);
        expect(outcome !== "none", `${text} at ${values.map((value) => showTerm(value)).join("; ")}`).toBe(true);
        seen[outcome]++;
      },
    );
    fc.assert(property, { seed: 13, numRuns: Math.ceil(RUNS / 2), endOnFailure: true });
    expect(seen.attack).toBeGreaterThan(3 * seen.incomplete);
  },
);
