/* Writes proofs by cases as evidence. */
import type {
  CaseEvidence,
  CorrespondenceProof,
  PairEvidence,
  WitnessEvidence,
} from "../../evidence/correspondence-proof.js";
import { TermTableWriter } from "../../evidence/term-table.js";
import type { HornGoal } from "../horn/solution.js";
import type { Case } from "./case.js";
import type { Choice } from "./injection.js";
import type { CaseProof } from "./proof.js";
import type { Witness } from "./witness.js";

/** What a search has found when a correspondence holds. */
export interface Argument {
  readonly root: CaseProof;
  readonly choices: readonly Choice[];
}

export class ProofWriter {
  readonly table = new TermTableWriter();
  /** The goals that the saturated set must cover, in the order in which the evidence names them. */
  readonly goals: HornGoal[] = [];

  write({ root, choices }: Argument): CorrespondenceProof {
    const chosen = new Map(choices.map(({ leaf, witness }) => [leaf, witness]));
    const numbers = new Map<Case, number>();
    const written = this.caseOf(root, (leaf, witness) => {
      numbers.set(leaf, numbers.size);
      return chosen.get(leaf) ?? witness;
    });
    const uses = new Set(choices.flatMap((choice) => choice.uses));
    const pairs = [...uses].flatMap((one) =>
      [...one.pairs].flatMap(([other, result]): PairEvidence[] => {
        if (!uses.has(other) || result === "evident" || !("proof" in result)) return [];
        const proof = this.caseOf(result.proof, (_, witness) => witness);
        return [
          {
            uses: [
              [numbers.get(one.leaf)!, one.fact],
              [numbers.get(other.leaf)!, other.fact],
            ],
            proof,
          },
        ];
      }),
    );
    return { root: written, pairs };
  }

  private caseOf(proof: CaseProof, choose: (leaf: Case, witness: Witness) => Witness): CaseEvidence {
    if ("witness" in proof) return this.witnessOf(choose(proof.leaf, proof.witness));
    const { table } = this;
    const { parent, step } = proof;
    const branches = proof.branches.map(({ goal, children }, i) => ({
      assumed: table.addAll(step.assumptions[i]),
      goal: this.goals.push(goal) - 1,
      children: children.map(([child, inner]) => {
        const { solution } = child.origin as Extract<Case["origin"], { kind: "step" }>;
        return {
          answer: table.addAll(solution.answer),
          facts: table.addAll(child.facts.slice(parent.facts.length).map(({ atom }) => atom)),
          constraints: table.addAll(solution.constraints),
          proof: this.caseOf(inner, choose),
        };
      }),
    }));
    const induction = step.rule === "induct" ? { earlier: step.earlier, values: table.addAll(step.values) } : {};
    return { rule: step.rule, variableCount: parent.variableCount, facts: step.facts, branches, ...induction };
  }

  private witnessOf({ disjunct, values, facts, definitions }: Witness): WitnessEvidence {
    const { table } = this;
    const uses = definitions.map((use) => ({ clause: use.clause, values: table.addAll(use.values) }));
    return { rule: "witness", disjunct, values: table.addAll(values), facts, definitions: uses };
  }
}
