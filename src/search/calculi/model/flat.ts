import type { Sym } from "../../../logic/term.js";

/** A relation over the domain, with one SAT variable for each tuple. */
export interface Relation {
  readonly id: number;
  readonly arity: number;
  /** Whether it is the graph of a function, whose value is the last argument. */
  readonly isFunction: boolean;
  /** The problem's symbol that it interprets. Names of ground terms and of parts of clauses have none. */
  readonly symbol?: Sym;
}

/** The fixed relation "the arguments add up to zero". Of two arguments it is equality, in a domain of any size. */
export const CANCEL: Relation = { id: -1, arity: -1, isFunction: false };

/** A literal whose arguments are all variables. */
export interface FlatLiteral {
  readonly relation: Relation;
  readonly positive: boolean;
  readonly args: readonly number[];
}

export type FlatClause = readonly FlatLiteral[];

export function variablesIn(literals: Iterable<FlatLiteral>): Set<number> {
  const variables = new Set<number>();
  for (const { args } of literals) for (const variable of args) variables.add(variable);
  return variables;
}

/** Clauses without nested terms, and the relations that they speak of. */
export class FlatProblem {
  readonly relations: Relation[] = [];
  readonly clauses: FlatClause[] = [];

  addRelation(arity: number, isFunction: boolean, symbol?: Sym): Relation {
    const relation = { id: this.relations.length, arity, isFunction, symbol };
    this.relations.push(relation);
    return relation;
  }
}
