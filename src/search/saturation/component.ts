import type { Clause } from "../../logic/problem.js";
import { renumbering, substituteAll } from "../../logic/substitution.js";
import { variablesOf } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import type { Derived } from "./derived.js";

/**
 * What a name of the tableau stands for:
 *
 *   atom       a ground atom is true;
 *   assertion  a clause with a conclusion holds for all values of its variables;
 *   condition  a set of hypotheses holds for some values of their variables.
 */
export class Component {
  /** Whether some split clause concludes it. If so, it is asserted once its name is true. */
  offered = false;
  /** Whether the search has been given the clause that asserts it, and the one that tries to prove it. */
  asserted = false;
  pursued = false;
  /** The first clause that it was split from. */
  source: Derived | undefined = undefined;

  constructor(
    readonly kind: "atom" | "assertion" | "condition",
    readonly name: number,
    /** An atom is the one conclusion. */
    readonly hypotheses: readonly Term[],
    readonly conclusions: readonly Term[],
    readonly variableCount: number,
  ) {}
}

/** A clause that the tableau holds as a rule over the names of its components. */
export interface SplitClause {
  readonly clause: Derived;
  readonly parts: readonly Part[];
}

/** A component with variables, and what they are numbered in the clause that it was split from. */
export interface Part {
  readonly component: Component;
  readonly variables: readonly number[];
}

export interface Piece extends Clause {
  readonly variables: readonly number[];
}

/** The clause's atoms with variables, grouped so that no two groups share a variable. */
export function piecesOf({ hypotheses, conclusions, variableCount }: Derived): Clause[] {
  if (variableCount === 0) return [];
  if (variableCount === 1) {
    const piece = { hypotheses: hypotheses.filter(hasVariables), conclusions: conclusions.filter(hasVariables) };
    return piece.hypotheses.length + piece.conclusions.length > 0 ? [piece] : [];
  }
  const atoms = hypotheses.concat(conclusions);
  const hasAll = (atom: Term): boolean => atom.size > variableCount && variablesOf([atom]).length === variableCount;
  if (atoms.every(hasVariables) && (atoms.length === 1 || atoms.some(hasAll))) return [{ hypotheses, conclusions }];

  const leaders = Array.from({ length: variableCount }, (_, index) => index);
  const leaderOf = (index: number): number =>
    leaders[index] === index ? index : (leaders[index] = leaderOf(leaders[index]));
  const representatives = atoms.map((atom) => {
    const variables = variablesOf([atom]);
    for (let i = 1; i < variables.length; i++) leaders[leaderOf(variables[i])] = leaderOf(variables[0]);
    return variables.length > 0 ? variables[0] : -1;
  });
  const pieces = new Map<number, { hypotheses: Term[]; conclusions: Term[] }>();
  for (let i = 0; i < atoms.length; i++) {
    if (representatives[i] < 0) continue;
    const leader = leaderOf(representatives[i]);
    let piece = pieces.get(leader);
    if (!piece) pieces.set(leader, (piece = { hypotheses: [], conclusions: [] }));
    (i < hypotheses.length ? piece.hypotheses : piece.conclusions).push(atoms[i]);
  }
  return [...pieces.values()];
}

/** Renumbers and sorts a piece, so that most variants of it become the same and share a name. */
export function standardise(piece: Clause): Piece {
  const hypotheses = piece.hypotheses.toSorted(byShape);
  const conclusions = piece.conclusions.toSorted(byShape);
  const variables = variablesOf(hypotheses, variablesOf(conclusions));
  const renaming = renumbering(variables) ?? [];
  return {
    hypotheses: substituteAll(hypotheses, renaming).sort(byShape),
    conclusions: substituteAll(conclusions, renaming).sort(byShape),
    variables,
  };
}

function hasVariables(atom: Term): boolean {
  return !atom.ground;
}

function byShape(left: Term, right: Term): number {
  return right.size - left.size || left.symbol.id - right.symbol.id || left.id - right.id;
}
