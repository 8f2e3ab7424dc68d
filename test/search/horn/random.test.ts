import fc from "fast-check";
import { expect, test } from "vitest";
import { variantTable } from "../../../src/algebra/equations/table.js";
import { checkEvidence } from "../../../src/check/check.js";
import { parse } from "../../../src/index.js";
import { showClause } from "../../../src/logic/print.js";
import { constrainedProblems, groundAttacks } from "../../support/constrained-problems.js";
import { certifiedFindings } from "../../support/findings.js";
import { naiveAttack } from "../../support/naive-search.js";
import { generalFiles, oneCopyFiles, specialFiles } from "../../support/random-clauses.js";

/** The engine's verdicts, each with evidence that the checker accepts. */
function checkedVerdicts(problem, seen, strategy = "selection") {
  return certifiedFindings(strategy, problem, 150).map((finding) => {
    if (!finding) return "unknown";
    const { query, verdict, evidence } = finding;
    const { reason } = checkEvidence(problem, query, verdict, evidence, variantTable);
    expect(reason, problem.clauses.map((clause) => showClause(clause)).join("\n")).toBeUndefined();
    seen[verdict]++;
    return verdict;
  });
}

test("selection agrees with ordered resolution and with the naive search", () => {
  const seen = { attack: 0, secure: 0 };
  const variants = fc.constantFrom("selection", "selection:selection=smallest,ratio=1,subsumption=forward");
  const property = fc.property(fc.oneof(oneCopyFiles, specialFiles, generalFiles), variants, (text, strategy) => {
    const { problem } = parse(text);
    const others = certifiedFindings("ordered", problem, 150);
    checkedVerdicts(problem, seen, strategy).forEach((verdict, query) => {
      if (verdict !== "unknown" && others[query]) expect(verdict).toBe(others[query].verdict);
      if (verdict === "secure" && query === 0) expect(naiveAttack(problem, query, 12)).toBe(false);
    });
  });
  fc.assert(property, { seed: 141, numRuns: 60, endOnFailure: true });
  expect(Math.min(seen.attack, seen.secure)).toBeGreaterThan(15);
});

test("with constraints, blocking atoms, lemmas and hints, nothing is proved that a ground search refutes", () => {
  const seen = { attack: 0, secure: 0 };
  const property = fc.property(constrainedProblems, (problem) => {
    const verdicts = checkedVerdicts(problem, seen);
    const others = certifiedFindings("ordered", problem, 40);
    groundAttacks(problem).forEach((isAttacked, query) => {
      if (isAttacked) expect(verdicts[query]).not.toBe("secure");
      if (others[query]?.verdict === "secure") expect(verdicts[query]).not.toBe("attack");
    });
  });
  fc.assert(property, { seed: 142, numRuns: 60, endOnFailure: true });
  expect(Math.min(seen.attack, seen.secure)).toBeGreaterThan(15);
});

test("proofs under compiled equations are accepted by the checker", () => {
  const seen = { attack: 0, secure: 0 };
  const equations = fc.constantFrom(
    "equation g(f(X)) = X.",
    "equation g(enc(X, Y)) = X. equation f(f(X)) = f(X).",
    "equation enc(enc(a, X), Y) = enc(enc(a, Y), X).",
  );
  const property = fc.property(generalFiles, equations, (text, laws) => {
    checkedVerdicts(parse(`${laws}\n${text}`).problem, seen);
  });
  fc.assert(property, { seed: 143, numRuns: 30, endOnFailure: true });
  expect(Math.min(seen.attack, seen.secure)).toBeGreaterThan(10);
});
