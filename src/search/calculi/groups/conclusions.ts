import { binding } from "../../../algebra/theories/theory.js";
import type { ConstraintSolver } from "../../../attacker/groups/solver.js";
import { type Schema, type System, widened } from "../../../attacker/groups/system.js";
import { listAt } from "../../../base/lists.js";
import { renumbering, type Substitution, variablesFrom } from "../../../logic/substitution.js";
import { variablesOf } from "../../../logic/subterms.js";
import { type Sym, type Term, variable } from "../../../logic/term.js";
import { match } from "../../../logic/unification.js";
import type { Instance } from "../../ground/refuter.js";
import type { Abilities } from "./abilities.js";

/** What the search has concluded, with the instances of clauses that lead to each. */
export class Conclusions {
  /** The ground messages. */
  readonly frame: Term[] = [];
  /** The instances behind them. They may have variables, for which any known message will do. */
  readonly groundInstances: Instance[] = [];
  private readonly messages: Schema[] = [];
  private readonly atoms = new Map<Sym, Schema[]>();
  private readonly proofs = new Map<Schema, readonly Instance[]>();

  constructor(
    private readonly abilities: Abilities,
    private readonly solver: ConstraintSolver,
  ) {}

  /** The messages with variables. */
  get schemas(): readonly Schema[] {
    return [...this.messages];
  }

  /** Adds the conclusion of a clause whose hypotheses the system solves, and says whether it was new. */
  add(conclusion: Term, proof: readonly Instance[], system: System): boolean {
    const { algebra, groups } = this.abilities.intruder;
    const isMessage = conclusion.symbol === this.abilities.knows;
    let term = algebra.instance(isMessage ? conclusion.args[0] : conclusion, system.values);
    const known = [...new Set(system.goals.map((goal) => goal.term))].filter(({ variable }) =>
      variablesOf([term]).includes(variable),
    );
    const follows = (from: readonly Term[]): boolean =>
      this.solver.knowledgeOf([...this.frame, ...known, ...from]).derive(term) !== undefined;
    const rename = (values: Substitution): void => {
      term = algebra.instance(term, values);
      proof = proof.map((instance) => this.renamed(instance, values));
    };
    if (isMessage && follows([])) return false;
    // A factor or an exponent that the intruder can add afterwards is left out.
    for (const unknown of isMessage ? known : []) {
      const values = groups
        .map(({ unit }) => binding(unknown, unit))
        .find((each) => follows([algebra.instance(term, each)]));
      if (values) rename(values);
    }

    const own = variablesOf([term]);
    const all = variablesOf(
      proof.flatMap(({ values }) => values),
      [...own],
    );
    rename(renumbering(all) ?? []);
    const premises = own.flatMap((index, i) => (known.includes(variable(index)) ? variable(i) : []));
    const schema = { term, premises, variableCount: own.length };
    if (isMessage && term.ground) {
      this.frame.push(term);
      for (const instance of proof) this.groundInstances.push(instance);
      return true;
    }
    const list = isMessage ? this.messages : listAt(this.atoms, term.symbol);
    if (list.some((other) => this.subsumes(other, schema))) return false;
    list.push(schema);
    this.proofs.set(schema, proof);
    return true;
  }

  /** Makes goals of the atoms about knowledge, and unifies the others with conclusions in every way. */
  *resolve(system: System, atoms: readonly Term[]): Generator<System | undefined> {
    const { algebra } = this.abilities.intruder;
    if (atoms.length === 0) return yield system;
    const [first, ...rest] = atoms;
    const atom = algebra.instance(first, system.values);
    const asking = (terms: readonly Term[]): System["goals"] => [
      ...system.goals,
      ...terms.map((term) => ({ term, stage: system.frame.length })),
    ];
    if (atom.symbol === this.abilities.knows) return yield* this.resolve({ ...system, goals: asking(atom.args) }, rest);
    for (const schema of [...(this.atoms.get(atom.symbol) ?? [])]) {
      yield;
      const use = { schema, first: system.values.length };
      const renaming = variablesFrom(use.first, schema.variableCount);
      const [term, ...premises] = [schema.term, ...schema.premises].map((part) => algebra.instance(part, renaming));
      if (!algebra.mayUnify(term, atom)) continue;
      const next = {
        ...widened(system, use.first + schema.variableCount),
        goals: asking(premises),
        uses: [...system.uses, use],
      };
      for (const unified of this.solver.unify(next, [[term, atom]])) yield* this.resolve(unified, rest);
    }
  }

  /** The instances behind the schemas that the system has used. Their other variables get numbers after the system's. */
  instancesBehind({ uses, values }: System): Instance[] {
    return uses.flatMap(({ schema, first }) => {
      const proof = this.proofs.get(schema)!;
      const renaming = values.slice(first, first + schema.variableCount);
      for (const index of variablesOf(proof.flatMap((instance) => instance.values)))
        renaming[index] ??= variable(values.length + index);
      return proof.map((instance) => this.renamed(instance, renaming));
    });
  }

  private renamed({ clause, values }: Instance, renaming: Substitution): Instance {
    return { clause, values: values.map((value) => this.abilities.intruder.algebra.instance(value, renaming)) };
  }

  /** By the terms as they are written, which misses some instances and costs only time. */
  private subsumes(general: Schema, specific: Schema): boolean {
    if (general.term === specific.term) return general.premises.every((premise) => specific.premises.includes(premise));
    const values: Term[] = [];
    if (general.term.hasSum || !match(general.term, specific.term, values)) return false;
    const knowledge = this.solver.knowledgeOf([...this.frame, ...specific.premises]);
    const { algebra } = this.abilities.intruder;
    return general.premises.every((premise) => knowledge.derive(algebra.instance(premise, values)));
  }
}
