/*
 * Checks a proof by cases. A step names goals of which one is true in each run of its case. The saturated set gives the
 * goals' solutions, and each must be an instance of a smaller case, which has a proof in turn.
 */
import type {
  BranchEvidence,
  ChildEvidence,
  StepEvidence,
  WitnessEvidence,
} from "../../evidence/correspondence-proof.js";
import type { CheckedSolution, Saturation } from "../saturation/saturation.js";
import { Match, rewriter, subtermsOf } from "../saturation/unification.js";
import { EQUALS, isAtom, type Node } from "../terms.js";
import { below, list, record, refuse, type Untrusted } from "../untrusted.js";
import type { Case, Language } from "./language.js";
import type { Statement } from "./statement.js";

const MAX_VARIABLES = 100_000;
const MAX_DEPTH = 200;

/** What must be shown of the cases that are not split further. Only the correspondence itself may be used by induction. */
export interface Obligation {
  readonly statement?: Statement;
  leaf(current: Case, witness: Untrusted<WitnessEvidence>): void;
}

export class Cases {
  constructor(
    private readonly language: Language,
    private readonly saturation: Saturation,
    private readonly termAt: (row: unknown) => Node,
  ) {}

  check(current: Case, evidence: unknown, obligation: Obligation, depth = 0): void {
    const step = record<StepEvidence>(evidence, "a step");
    if (step.rule === "witness") return obligation.leaf(current, step);
    if (depth > MAX_DEPTH) refuse("the proof is too deep");
    const { nodes } = this.language.logic;
    const facts = this.positions(step.facts, current);
    const branches = list(step.branches, "the branches").map((branch) => record<BranchEvidence>(branch, "a branch"));
    const assumptions = branches.map(({ assumed }) => this.atoms(assumed));
    this.checkAssumptions(current, step, assumptions, obligation);
    const asked = facts.map((position) => this.asked(current, position, step.rule === "trace"));
    const answer = Array.from({ length: below(step.variableCount, MAX_VARIABLES, "the variables") }, (_, i) =>
      nodes.variable(i),
    );
    for (const [i, branch] of branches.entries()) {
      const constraints = [...current.constraints, ...assumptions[i]];
      const children = list(branch.children, "the cases").map((child) => this.child(child));
      for (const solution of this.saturation.solutions(
        { atoms: [...asked, ...constraints], answer },
        branch.goal as number,
      ))
        if (!children.some((child) => covers(child, solution))) refuse("a solution of a goal has no case");
      for (const child of children)
        this.check(
          this.refined({ ...current, constraints }, child, facts, step.rule === "trace"),
          child.proof,
          obligation,
          depth + 1,
        );
    }
  }

  /** Refuses the step unless one list of assumptions holds in every run of the case. */
  private checkAssumptions(
    current: Case,
    step: Untrusted<StepEvidence>,
    given: readonly Node[][],
    { statement }: Obligation,
  ): void {
    const { language } = this;
    let alternatives: Node[][] = [[]];
    if (step.rule === "split") {
      const constraint = given[0]?.[0] ?? refuse("a split needs a constraint");
      alternatives = [constraint, ...language.negationsOf(constraint)].map((atom) => [atom]);
    } else if (step.rule === "identify") {
      const real = current.facts.filter(({ atom, bound }) => !bound || language.logic.isBlocking(atom));
      const terms = subtermsOf(real.map(({ atom }) => atom));
      const isForced = ({ head, args }: Node): boolean =>
        head === EQUALS && args.every((arg) => terms.has(arg)) && language.shareSession(args[0], args[1]);
      alternatives = [given[0]?.filter(isForced) ?? []];
    } else if (step.rule === "induct" && statement && language.setting.induction) {
      const earlier = this.positions(step.earlier, current);
      alternatives = statement.consequences(current, earlier, step.values);
      if (!this.precedesPremises(current, earlier)) refuse("induction is used on facts that may not be earlier");
    } else if (step.rule !== "trace") refuse("the step is of no kind that is allowed here");
    if (!alternatives.every((atoms, i) => given[i]?.every((atom) => atoms.includes(atom))))
      refuse("the branches of a step do not cover its case");
  }

  private precedesPremises(current: Case, earlier: readonly number[], premise = 0, isSmaller = false): boolean {
    if (earlier.length === 0) return isSmaller;
    const holds = (relation: "<" | "<=", fact: number): boolean =>
      this.language.holds(current, relation, fact, premise);
    return earlier.some(
      (fact, i) =>
        holds("<=", fact) &&
        this.precedesPremises(current, earlier.toSpliced(i, 1), premise + 1, isSmaller || holds("<", fact)),
    );
  }

  /** The atom of a goal for this fact. The hypothesis of an induction must not be able to match a premise. */
  private asked({ facts }: Case, position: number, isTrace: boolean): Node {
    const { language } = this;
    const { problem, vocabulary, induction } = language.setting;
    const { atom, bound } = facts[position];
    if (!isTrace) return induction && !bound ? refuse("induction is used on a premise") : atom;
    if (!language.isEvent(atom)) {
      const lastStep = [...(induction?.lastSteps ?? [])].find(([store]) => language.has(atom, store));
      return lastStep ? language.atom(lastStep[1], ...atom.args) : atom;
    }
    const hasEnds = problem.clauses.some(
      ({ conclusions: [end] }) => end?.symbol === vocabulary.end && language.has(atom.args[0], end.args[0].symbol),
    );
    return !bound || hasEnds
      ? language.atom(vocabulary.end, ...atom.args)
      : refuse("no clause tells how this event comes about");
  }

  private refined(parent: Case, child: Child, bound: readonly number[], isTrace: boolean): Case {
    const { language } = this;
    const instance = rewriter(language.logic.nodes, (term) =>
      term.ground
        ? term
        : term.variable >= 0
          ? (child.answer[term.variable] ?? refuse("a variable has no answer"))
          : undefined,
    );
    const servesEvents = bound.every((position) => language.isEvent(parent.facts[position].atom));
    const added = child.facts.map((atom) => ({
      atom,
      bound,
      isStrict: isTrace && (servesEvents || language.isEvent(atom)),
    }));
    return {
      values: parent.values.map(instance),
      facts: [...parent.facts.map((fact) => ({ ...fact, atom: instance(fact.atom) })), ...added],
      constraints: [
        ...new Set([...parent.constraints.filter(({ head }) => head !== EQUALS).map(instance), ...child.constraints]),
      ],
    };
  }

  private child(untrusted: unknown): Child {
    const { answer, facts, constraints, proof } = record<ChildEvidence>(untrusted, "a case");
    const child = {
      answer: list(answer, "an answer").map(this.termAt),
      facts: this.atoms(facts),
      constraints: this.atoms(constraints),
      proof,
    };
    if (!child.constraints.every((atom) => this.language.logic.constraints.isConstraint(atom)))
      refuse("a fact is given as a constraint");
    return child;
  }

  private positions(untrusted: unknown, { facts }: Case): number[] {
    return list(untrusted, "the facts").map((position) => below(position, facts.length, "a fact"));
  }

  private atoms(rows: unknown): Node[] {
    const atoms = list(rows, "the atoms").map(this.termAt);
    return atoms.every(isAtom) ? atoms : refuse("a term stands where an atom should");
  }
}

interface Child {
  readonly answer: readonly Node[];
  readonly facts: readonly Node[];
  readonly constraints: readonly Node[];
  readonly proof: unknown;
}

function covers({ answer, facts, constraints }: Child, solution: CheckedSolution): boolean {
  const match = new Match();
  const atoms = [...facts, ...constraints];
  const embeds = (next: number): boolean =>
    next === atoms.length ||
    solution.hypotheses.some((atom) => match.extend(atoms[next], atom, () => embeds(next + 1)));
  return (
    answer.length === solution.answer.length &&
    answer.every((term, i) => match.extend(term, solution.answer[i])) &&
    embeds(0)
  );
}
