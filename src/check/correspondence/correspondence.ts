/*
 * Checks proofs of correspondences on Horn clauses. Each run with the premises lies in one of a proof's last cases, and
 * there a witness makes the conclusion true. For injectivity, any two witnesses that use one execution of an event must
 * be about the same executions of the premises.
 */
import type { CorrespondenceProof, CorrespondenceProofs, PairEvidence } from "../../evidence/correspondence-proof.js";
import type { ClauseCorrespondence, CorrespondenceSetting } from "../../model/correspondence.js";
import { checkSaturation } from "../saturation/saturation.js";
import { rewriter } from "../saturation/unification.js";
import { EQUALS, type Node, Nodes } from "../terms.js";
import { list, pick, record, refuse, within } from "../untrusted.js";
import { Cases } from "./cases.js";
import { type Case, Language } from "./language.js";
import { type ConclusionAtom, Statement } from "./statement.js";

/** A fact that a witness gives for an injective event. */
interface Use {
  readonly witness: number;
  readonly literal: ConclusionAtom;
  readonly fact: number;
  /** The witness's case with even variables, and with odd ones. */
  readonly sides: readonly Case[];
}

/** Refuses the evidence unless it proves all the correspondences, in order. */
export function checkCorrespondences(
  setting: CorrespondenceSetting,
  correspondences: readonly ClauseCorrespondence[],
  evidence: unknown,
): void {
  const { set, terms, proofs } = record<CorrespondenceProofs>(evidence, "the proofs");
  const nodes = new Nodes();
  const saturation = checkSaturation(setting.problem, set, nodes);
  const language = new Language(saturation.logic, setting);
  const table = nodes.readTable(terms, true);
  const termAt = (row: unknown): Node => pick(table, row, "a term");
  const cases = new Cases(language, saturation, termAt);
  for (const [i, correspondence] of correspondences.entries()) {
    const proof = list(proofs, "the proofs")[i];
    within(
      () => `proof ${i}`,
      () => checkProof(new Statement(correspondence, language, termAt), proof, language, cases),
    );
  }
}

function checkProof(statement: Statement, evidence: unknown, language: Language, cases: Cases): void {
  const { root, pairs } = record<CorrespondenceProof>(evidence, "a proof");
  const uses: Use[] = [];
  let witness = 0;
  cases.check(statement.start, root, {
    statement,
    leaf(current, untrusted) {
      for (const [literal, fact] of statement.checkWitness(current, untrusted))
        uses.push({ witness, literal, fact, sides: [0, 1].map((side) => onSide(current, side, language)) });
      witness++;
    },
  });

  const events = [...statement.premises.entries()].flatMap(([i, fact]) =>
    fact.kind === "event" ? { i, ...fact } : [],
  );
  const counted = events
    .filter(({ isInjective }) => isInjective || !events.some((other) => other.isInjective))
    .map(({ i }) => i);
  if (uses.length > 0 && counted.length === 0) refuse("an injective correspondence needs an event among its premises");
  const listed = list(pairs, "the pairs").map((pair) => record<PairEvidence>(pair, "a pair"));
  const proofs = new Map(listed.map((pair) => [JSON.stringify(pair.uses), pair.proof]));
  const proofOf = (...sides: Use[]): unknown => proofs.get(JSON.stringify(sides.map((use) => [use.witness, use.fact])));
  for (const [i, one] of uses.entries()) {
    for (const other of uses.slice(i).filter(({ literal }) => literal === one.literal)) {
      if (proofOf(one, other)) checkPair(one, other, proofOf(one, other), counted, language, cases);
      else if (proofOf(other, one)) checkPair(other, one, proofOf(other, one), counted, language, cases);
      else if (!isEvident(one, other, counted, language))
        refuse("two executions of the premises may share an injective event");
    }
  }
}

function isEvident(one: Use, other: Use, counted: readonly number[], language: Language): boolean {
  const [left, right] = [one.sides[0].facts, other.sides[1].facts];
  const occurrences = counted.flatMap((premise) => [left[premise].atom.args[1], right[premise].atom.args[1]]);
  const unifiers = language.logic.theory.unifiers([[left[one.fact].atom, right[other.fact].atom]], occurrences);
  return !!unifiers?.every((values) =>
    counted.every((_, i) => language.shareSession(values[2 * i], values[2 * i + 1])),
  );
}

function checkPair(
  one: Use,
  other: Use,
  proof: unknown,
  counted: readonly number[],
  language: Language,
  cases: Cases,
): void {
  const [left, right] = [one.sides[0], other.sides[1]];
  const offset = left.facts.length;
  const shifted = right.facts.map((fact) => ({ ...fact, bound: fact.bound?.map((position) => position + offset) }));
  const equalities = left.facts[one.fact].atom.args.map((arg, i) =>
    language.logic.nodes.apply(EQUALS, [arg, right.facts[other.fact].atom.args[i]]),
  );
  const both = {
    values: [],
    facts: [...left.facts, ...shifted],
    constraints: [...left.constraints, ...right.constraints, ...equalities],
  };
  cases.check(both, proof, {
    leaf(current) {
      if (!counted.every((premise) => language.holds(current, "=", premise, offset + premise)))
        refuse("two executions of the premises may share an injective event");
    },
  });
}

function onSide({ facts, constraints }: Case, side: number, { logic: { nodes } }: Language): Case {
  const rename = rewriter(nodes, (term) => (term.variable >= 0 ? nodes.variable(2 * term.variable + side) : undefined));
  return {
    values: [],
    facts: facts.map((fact) => ({ ...fact, atom: rename(fact.atom) })),
    constraints: constraints.map(rename),
  };
}
