import type { Structure, Table } from "../../../evidence/model.js";
import { BYTES_PER_VARIABLE, SatSolver } from "../../sat/solver.js";
import type { CyclicGroup } from "./cyclic.js";
import { CANCEL, type FlatClause, type FlatLiteral, type FlatProblem, type Relation, variablesIn } from "./flat.js";

const INSTANCES_PER_STEP = 5000;
/** Later ground terms are hardly constrained by symmetry, and would cost quadratically many literals. */
const MAX_ORDERED_TERMS = 40;
/** A clause's header and its two watches, with the slack of growing arrays. */
const BYTES_PER_CLAUSE = 64;
const BYTES_PER_LITERAL = 6;

/** A clause prepared for instantiation in a domain of any size. */
export interface Schema {
  /** The variables that range over the domain. */
  readonly free: readonly number[];
  /** The others, in order: each is the sum of the rest of its list, or the clause holds anyway. */
  readonly solved: readonly (readonly number[])[];
  readonly literals: readonly FlatLiteral[];
}

export function schemaOf(clause: FlatClause): Schema {
  const numbers = new Map(Array.from(variablesIn(clause), (variable, i) => [variable, i]));
  const free = new Set(numbers.values());
  const summed = new Set<number>();
  const solved: number[][] = [];
  const literals: FlatLiteral[] = [];
  for (const { relation, positive, args: written } of clause) {
    const args = written.map((variable) => numbers.get(variable)!);
    const isUnknown = (arg: number): boolean => !summed.has(arg) && args.indexOf(arg) === args.lastIndexOf(arg);
    const unknown = relation === CANCEL && !positive ? args.find(isUnknown) : undefined;
    if (unknown === undefined) {
      literals.push({ relation, positive, args });
      continue;
    }
    free.delete(unknown);
    solved.push([unknown, ...args.filter((arg) => arg !== unknown)]);
    for (const arg of args) summed.add(arg);
  }
  return { free: [...free], solved, literals };
}

/** What is the same for every domain size. */
export interface Template {
  readonly relations: FlatProblem["relations"];
  readonly schemas: readonly Schema[];
  /** Names of ground terms, in the order in which they may take new elements. */
  readonly groundTerms: readonly Relation[];
  readonly hasXor: boolean;
  /** Functions whose tables are given, which leaves no symmetry between the elements. */
  readonly cyclic?: CyclicGroup;
}

/** About how much memory the encoding for this size takes. */
export function estimateBytes({ relations, schemas }: Template, size: number): number {
  let bytes = 0;
  for (const { arity, isFunction } of relations) {
    bytes += size ** arity * (BYTES_PER_VARIABLE + (isFunction ? (BYTES_PER_CLAUSE * size) / 2 : 0));
  }
  for (const { free, literals } of schemas) {
    bytes += size ** free.length * (BYTES_PER_CLAUSE + BYTES_PER_LITERAL * literals.length);
  }
  return bytes;
}

/** The propositional clauses that say "the flat problem has a model with `size` elements". */
export class SatEncoding {
  readonly solver: SatSolver;
  /** By relation: the literal of its first tuple. The other tuples follow in lexicographic order. */
  private readonly firsts: Int32Array;
  private instances = 0;

  constructor(
    private readonly template: Template,
    readonly size: number,
  ) {
    const { relations, groundTerms } = template;
    this.firsts = new Int32Array(relations.length).fill(-1);
    let variables = 0;
    // The solver starts with low variables, and once the functions are chosen the rest mostly follows.
    for (const group of [groundTerms, relations.filter((relation) => relation.isFunction), relations]) {
      for (const { id, arity } of group) {
        if (this.firsts[id] >= 0) continue;
        this.firsts[id] = 2 * variables;
        variables += size ** arity;
      }
    }
    this.solver = new SatSolver(variables);
  }

  literal(relation: Relation, tuple = 0): number {
    return this.firsts[relation.id] + 2 * tuple;
  }

  *build(): Generator<undefined> {
    if (this.template.cyclic) this.fixTables(this.template.cyclic);
    else this.breakSymmetry();
    for (const relation of this.template.relations) if (relation.isFunction) yield* this.requireFunction(relation);
    for (const schema of this.template.schemas) {
      const values = new Int32Array(schema.free.length + schema.solved.length);
      const literals = new Int32Array(schema.literals.length);
      do {
        this.addInstance(schema, values, literals);
        if (++this.instances % INSTANCES_PER_STEP === 0) yield;
      } while (advance(values, schema.free, this.size));
    }
  }

  /** The structure in the solver's current solution. */
  structure(): Structure {
    const { size, solver } = this;
    const functions: Table[] = [];
    const predicates: Table[] = [];
    for (const relation of this.template.relations) {
      if (!relation.symbol) continue;
      const { name, arity } = relation.symbol;
      const values = Array.from({ length: size ** arity }, (_, tuple) => {
        if (!relation.isFunction) return +solver.holds(this.literal(relation, tuple));
        let value = 0;
        while (!solver.holds(this.literal(relation, tuple * size + value))) value++;
        return value;
      });
      (relation.isFunction ? functions : predicates).push({ name, arity, values });
    }
    return { size, functions, predicates };
  }

  /**
   * Elements can be renamed so that the ground terms take them in order: each only after its predecessor. With xor the
   * renaming must be linear, so a term lies in the span of the earlier ones or is the next unit vector.
   */
  private breakSymmetry(): void {
    const terms = this.template.groundTerms.slice(0, MAX_ORDERED_TERMS);
    for (let element = this.template.hasXor ? 2 : 1; element < this.size; element++) {
      const predecessor = this.template.hasXor ? 1 << (31 - Math.clz32(element - 1)) : element - 1;
      const taken = terms.map((term) => this.literal(term, predecessor));
      terms.forEach((term, i) => this.solver.addClause([this.literal(term, element) ^ 1, ...taken.slice(0, i)]));
    }
  }

  private fixTables(cyclic: CyclicGroup): void {
    for (const relation of this.template.relations) {
      if (!relation.symbol || !cyclic.interprets(relation.symbol)) continue;
      for (const [tuple, value] of cyclic.tableOf(relation.symbol, this.size).entries())
        this.solver.addClause([this.literal(relation, tuple * this.size + value)]);
    }
  }

  private *requireFunction(relation: Relation): Generator<undefined> {
    const { size, solver } = this;
    const choices = new Int32Array(size);
    const pair = new Int32Array(2);
    for (let tuple = 0; tuple < size ** relation.arity; tuple += size) {
      for (let value = 0; value < size; value++) {
        choices[value] = this.literal(relation, tuple + value);
        pair[0] = choices[value] ^ 1;
        for (let other = 0; other < value; other++) {
          pair[1] = choices[other] ^ 1;
          solver.addClause(pair, 2);
          if (++this.instances % INSTANCES_PER_STEP === 0) yield;
        }
      }
      solver.addClause(choices, size);
    }
  }

  private addInstance(schema: Schema, values: Int32Array, literals: Int32Array): void {
    for (let i = 0; i < schema.solved.length; i++) values[schema.solved[i][0]] = total(values, schema.solved[i], 1);
    let length = 0;
    for (let i = 0; i < schema.literals.length; i++) {
      const { relation, positive, args } = schema.literals[i];
      if (relation === CANCEL) {
        if ((total(values, args, 0) === 0) === positive) return;
        continue;
      }
      let tuple = 0;
      for (let j = 0; j < args.length; j++) tuple = tuple * this.size + values[args[j]];
      literals[length++] = this.literal(relation, tuple) + (positive ? 0 : 1);
    }
    this.solver.addClause(literals, length);
  }
}

function total(values: Int32Array, variables: readonly number[], first: number): number {
  let sum = 0;
  for (let i = first; i < variables.length; i++) sum ^= values[variables[i]];
  return sum;
}

/** Steps to the next assignment of the variables, and says whether there was one. */
function advance(values: Int32Array, variables: readonly number[], size: number): boolean {
  for (let i = variables.length - 1; i >= 0; i--) {
    if (++values[variables[i]] < size) return true;
    values[variables[i]] = 0;
  }
  return false;
}
