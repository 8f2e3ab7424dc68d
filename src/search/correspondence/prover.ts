/* Proves correspondences on Horn clauses. The searches of one prover share a saturation. */
import { TermTooLarge } from "../../base/limits.js";
import type { CorrespondenceProofs } from "../../evidence/correspondence-proof.js";
import type { Problem } from "../../logic/problem.js";
import type { Term } from "../../logic/term.js";
import type { ClauseCorrespondence, CorrespondenceSetting, RunVocabulary } from "../../model/correspondence.js";
import { HornEngine } from "../horn/engine.js";
import type { Proof } from "../horn/solution.js";
import { hasSums, XorEngine } from "../horn/xor/engine.js";
import { type Argument, ProofWriter } from "./certificate.js";
import { derivationsOf } from "./derivations.js";
import { settingOf } from "./lemmas.js";
import { proveByProjection } from "./projection.js";
import { hasLeaf } from "./proof.js";
import { CaseSearch, type Tools } from "./search.js";
import { countedPremises, type Statement, statementOf } from "./statement.js";
import { Unifier } from "./unifier.js";
import { Judge } from "./witness.js";

export type CorrespondenceOutcome =
  /** It is vacuous if the premises never hold together. */
  | { readonly kind: "holds"; readonly isVacuous: boolean; readonly argument: Argument }
  | Violation
  /** There are no more violations. */
  | { readonly kind: "exhausted" }
  | { readonly kind: "unsupported"; readonly reason: string };

/** A way in which the clauses break the correspondence. It is an attack only if a run follows the derivations. */
export interface Violation {
  readonly kind: "violation";
  /**
   * Of the premises, with common variables; twice over if two of their executions share an injective event. A leaf
   * that is no `begin`, constraint or `attacker(X)` is one that the search gave up resolving.
   */
  readonly derivations: readonly Proof[];
  /** What the variables must satisfy, if the correspondence is to fail. */
  readonly constraints: readonly Term[];
}

export interface CorrespondenceSearch {
  /** Short steps to the next outcome. After a violation it may be called again. */
  next(): Generator<undefined, CorrespondenceOutcome>;
  /** Withdraws the search's goals from the engine. */
  close(): void;
}

export type Engine = Pick<HornEngine, "solve" | "statistics" | "explain"> &
  Partial<Pick<HornEngine, "certificate" | "hasPiledUpEvents">>;

export class CorrespondenceProver {
  readonly setting: CorrespondenceSetting;
  readonly engine: Engine;
  private readonly tools: Tools;

  /** `lemmas` are taken as true. For `group`, see `byInduction`. */
  constructor(
    private readonly problem: Problem,
    vocabulary: RunVocabulary,
    private readonly lemmas: readonly ClauseCorrespondence[] = [],
    group: readonly ClauseCorrespondence[] = [],
    private readonly engineFor: (problem: Problem) => Engine = (clauses) =>
      hasSums(clauses) ? new XorEngine(clauses) : new HornEngine(clauses),
  ) {
    const setting = settingOf(problem, vocabulary, lemmas, group);
    const unifier = new Unifier(problem.compiled);
    this.setting = setting;
    this.engine = engineFor(setting.problem);
    this.tools = { setting, unifier, judge: new Judge(setting, unifier), solve: (goal) => this.engine.solve(goal) };
  }

  /** A prover that assumes the group of all earlier facts. What it says holds, holds only if all of the group does. */
  byInduction(group: readonly ClauseCorrespondence[]): CorrespondenceProver {
    return new CorrespondenceProver(this.problem, this.setting.vocabulary, this.lemmas, group, this.engineFor);
  }

  /** For `isDeep`, see `CaseSearch`. */
  search(correspondence: ClauseCorrespondence, isDeep = false): CorrespondenceSearch {
    const outcomes = this.outcomes(correspondence, isDeep);
    let last: CorrespondenceOutcome = { kind: "exhausted" };
    return {
      *next() {
        for (;;) {
          const { done, value } = outcomes.next();
          if (done) last = value ?? last;
          if (done || value) return value ?? last;
          yield;
        }
      },
      close: () => void outcomes.return(undefined),
    };
  }

  /** The evidence for correspondences that hold, in this order. Nothing if the engine gives no saturated sets. */
  *certificate(found: readonly Argument[]): Generator<undefined, CorrespondenceProofs | undefined> {
    if (!this.engine.certificate) return undefined;
    const writer = new ProofWriter();
    const proofs = found.map((argument) => writer.write(argument));
    return { set: yield* this.engine.certificate(writer.goals), terms: writer.table.rows, proofs };
  }

  private *outcomes(
    correspondence: ClauseCorrespondence,
    isDeep: boolean,
  ): Generator<Violation | undefined, CorrespondenceOutcome | undefined> {
    const { setting } = this;
    let cases: ReturnType<CaseSearch["run"]> | undefined;
    try {
      const statement = statementOf(correspondence, setting.problem, setting.vocabulary);
      const reason = this.obstacle(statement);
      if (reason) return { kind: "unsupported", reason };
      const search = new CaseSearch(statement, this.tools, isDeep);
      // A certificate must answer for the premises as they are, so only an engine that gives none may forget values.
      const root = this.engine.certificate ? undefined : yield* proveByProjection(statement, this.tools);
      if (root)
        return { kind: "holds", isVacuous: !hasLeaf(root), argument: { root, choices: search.injection.choices } };
      cases = search.run();
      for (;;) {
        const { done, value } = cases.next();
        if (done)
          return (
            value && {
              kind: "holds",
              isVacuous: !hasLeaf(value),
              argument: { root: value, choices: search.injection.choices },
            }
          );
        yield (
          value && { kind: "violation", derivations: derivationsOf(value, setting), constraints: value.constraints }
        );
      }
    } catch (error) {
      if (error instanceof TermTooLarge) return { kind: "unsupported", reason: error.message };
      throw error;
    } finally {
      cases?.return(undefined);
    }
  }

  private obstacle(statement: Statement): string | undefined {
    const { premises, disjuncts } = statement;
    const atoms = [premises, ...disjuncts].flatMap((part) => [
      ...part.atoms.map(({ atom }) => atom),
      ...part.constraints,
    ]);
    if (atoms.some(({ hasSum }) => hasSum) && !hasSums(this.problem)) return "the query has a sum, and no clause has";
    const isInjective = disjuncts.some((part) => part.atoms.some(({ injection }) => injection !== undefined));
    if (isInjective && countedPremises(statement, this.setting.vocabulary).length === 0)
      return "an injective correspondence needs an event among its premises";
    return undefined;
  }
}
