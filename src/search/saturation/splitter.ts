/*
 * Splitting by naming. A clause whose parts share no variable becomes a propositional rule over their names:
 *
 *      H1(x), H2(y), G -> C(y)          becomes          [H1(x)], [G] -> [H2(y) -> C(y)]
 *
 * The tableau picks a model of the rules. The search gets each assertion whose name is true, and tries to prove each
 * false name that a rule is waiting for. In a Horn problem no name is ever taken back.
 *
 * This is sound because parts without a common variable can be instantiated apart, so the clause holds exactly if one
 * of its parts does. A name means its part and nothing else: parts that differ only in their variables share one, which
 * is what keeps the number of clauses finite in the decidable classes.
 */
import type { Term } from "../../logic/term.js";
import { Tableau } from "../ground/tableau.js";
import { Component, type Part, type Piece, piecesOf, type SplitClause, standardise } from "./component.js";
import { Derived, NO_NAMES } from "./derived.js";

const NO_ATOMS: readonly Term[] = [];
const NO_PARTS: readonly Part[] = [];

export class Splitter {
  readonly tableau = new Tableau<SplitClause | undefined>();
  /** By name. A goal has a name but no component. */
  readonly components: (Component | undefined)[] = [];
  private readonly atoms = new Map<Term, Component>();
  private readonly pieces = new Map<string, Component>();

  /** `emit` receives the clauses that assert and pursue components. */
  constructor(private readonly emit: (clause: Derived) => void) {
    this.tableau.onTrue = (name): void => this.assert(this.components[name]);
    this.tableau.onAwaited = (name): void => this.pursue(this.components[name]);
  }

  newGoal(): number {
    this.components.push(undefined);
    return this.tableau.newAtom();
  }

  /** Hands the clause to the tableau, unless it is all one piece with variables. */
  split(clause: Derived): boolean {
    const pieces = piecesOf(clause);
    const { hypotheses, conclusions } = clause;
    if (pieces.length === 1) {
      const { length } = pieces[0].hypotheses;
      if (length === hypotheses.length && pieces[0].conclusions.length === conclusions.length) return false;
    }
    const body = clause.needs.slice();
    const heads = clause.alternatives.slice();
    for (let i = 0; i < hypotheses.length; i++) if (hypotheses[i].ground) body.push(this.nameAtom(hypotheses[i]).name);
    for (let i = 0; i < conclusions.length; i++) {
      if (conclusions[i].ground) this.offer(this.nameAtom(conclusions[i]), heads);
    }
    const parts = pieces.length === 0 ? NO_PARTS : pieces.map((piece) => this.namePiece(standardise(piece)));
    for (const { component } of parts) {
      if (component.kind === "condition") body.push(component.name);
      else this.offer(component, heads);
    }
    for (let i = clause.needs.length; i < body.length; i++) this.components[body[i]]!.source ??= clause;
    for (let i = clause.alternatives.length; i < heads.length; i++) this.components[heads[i]]!.source ??= clause;
    this.tableau.add(body, heads, { clause, parts });
    return true;
  }

  nameAtom(atom: Term): Component {
    let component = this.atoms.get(atom);
    if (!component) this.atoms.set(atom, (component = this.newComponent("atom", NO_ATOMS, [atom], 0)));
    return component;
  }

  private namePiece({ hypotheses, conclusions, variables }: Piece): Part {
    const key = `${hypotheses.map((atom) => atom.id).join()}>${conclusions.map((atom) => atom.id).join()}`;
    let component = this.pieces.get(key);
    if (!component) {
      const kind = conclusions.length > 0 ? "assertion" : "condition";
      this.pieces.set(key, (component = this.newComponent(kind, hypotheses, conclusions, variables.length)));
    }
    return { component, variables };
  }

  private newComponent(
    kind: Component["kind"],
    hypotheses: readonly Term[],
    conclusions: readonly Term[],
    variableCount: number,
  ): Component {
    const component = new Component(kind, this.tableau.newAtom(), hypotheses, conclusions, variableCount);
    this.components.push(component);
    return component;
  }

  private offer(component: Component, heads: number[]): void {
    if (!heads.includes(component.name)) heads.push(component.name);
    component.offered = true;
    if (this.tableau.isTrue(component.name)) this.assert(component);
  }

  private assert(component: Component | undefined): void {
    if (!component?.offered || component.asserted) return;
    component.asserted = true;
    const { hypotheses, conclusions, variableCount, name } = component;
    const needs = this.tableau.isProved(name) ? NO_NAMES : [name];
    this.emit(new Derived(hypotheses, conclusions, variableCount, { kind: "component", component }, needs, NO_NAMES));
  }

  private pursue(component: Component | undefined): void {
    if (!component || component.pursued || component.kind === "assertion") return;
    component.pursued = true;
    const atoms = component.kind === "atom" ? component.conclusions : component.hypotheses;
    const { variableCount, name } = component;
    this.emit(new Derived(atoms, NO_ATOMS, variableCount, { kind: "component", component }, NO_NAMES, [name]));
  }
}

/** Whether the clause asserts or pursues one ground atom. The tableau does all inferences between such clauses. */
export function isGroundUnit({ origin }: Derived): boolean {
  return origin.kind === "component" && origin.component.kind === "atom";
}
