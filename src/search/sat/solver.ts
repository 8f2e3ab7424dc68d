/*
 * A conflict-driven SAT solver that can pause: two watched literals, first-UIP learning with minimisation,
 * activity-ordered decisions, saved phases and Luby restarts. Variable v has the literals 2v (true) and 2v + 1 (false).
 */
import { ClauseStore, HEADER, LAST_USED } from "./clause-store.js";
import { VariableOrder } from "./variable-order.js";

export type SatOutcome = "satisfiable" | "unsatisfiable" | "paused";

const NONE = -1;
const RESTART_UNIT = 100;
const FIRST_REDUCTION = 2000;
const REDUCTION_GROWTH = 300;
/** A learnt clause that spans no more decision levels than this is kept for ever. */
const LASTING_GLUE = 2;
const MINIMISATION_DEPTH = 30;
export const BYTES_PER_VARIABLE = 64;

const UNSEEN = 0;
const IMPLIED = 1;
const NEEDED = 2;

export class SatSolver {
  /** Watches visited and literals assigned: a clock that is the same on every run. */
  work = 0;
  private conflicts = 0;
  private contradictory = false;
  private readonly store: ClauseStore;
  private readonly order: VariableOrder;

  /** By literal: 1 if true, -1 if false, else 0. */
  private readonly values: Int8Array;
  private readonly levels: Int32Array;
  private readonly reasons: Int32Array;
  /** The sign that each variable had last. */
  private readonly phases: Uint8Array;
  private readonly trail: Int32Array;
  private assigned = 0;
  private propagated = 0;
  private readonly levelStarts: number[] = [];
  private assumption = NONE;

  private readonly marks: Uint8Array;
  private readonly marked: number[] = [];
  private readonly buffer: Int32Array;
  private learnt: number[] = [];
  private glues: number[] = [];
  private restarts = 0;
  private nextRestart = RESTART_UNIT;
  private reductions = 0;
  private nextReduction = FIRST_REDUCTION;

  constructor(variables: number) {
    this.store = new ClauseStore(2 * variables);
    this.order = new VariableOrder(variables);
    this.values = new Int8Array(2 * variables);
    this.levels = new Int32Array(variables);
    this.reasons = new Int32Array(variables);
    this.phases = new Uint8Array(variables).fill(1);
    this.trail = new Int32Array(variables);
    this.marks = new Uint8Array(variables);
    this.buffer = new Int32Array(variables);
  }

  get bytes(): number {
    return this.store.bytes + BYTES_PER_VARIABLE * this.levels.length;
  }

  /** All clauses must be added before the first call of `solve`. */
  addClause(literals: ArrayLike<number>, count = literals.length): void {
    const { buffer, values } = this;
    let length = 0;
    for (let i = 0; i < count; i++) {
      const literal = literals[i];
      if (values[literal] > 0) return;
      if (values[literal] < 0) continue;
      let same = 0;
      while (same < length && buffer[same] >> 1 !== literal >> 1) same++;
      if (same === length) buffer[length++] = literal;
      else if (buffer[same] !== literal) return;
    }
    if (length === 0) this.contradictory = true;
    else if (length === 1) this.assign(buffer[0], NONE);
    else this.store.add(buffer, length, 0);
  }

  /** Makes the solver try this literal first, until conflicts lead it elsewhere. */
  prefer(literal: number): void {
    this.backtrack(0);
    this.phases[literal >> 1] = literal & 1;
    this.order.promote(literal >> 1);
  }

  /** The literal's value in the solution just found. */
  holds(literal: number): boolean {
    return this.values[literal] > 0;
  }

  /** Looks for a solution with the assumed literal, and pauses after about `budget` work. Call it again to go on. */
  solve(assumption: number, budget: number): SatOutcome {
    if (assumption !== this.assumption) this.backtrack(0);
    this.assumption = assumption;
    for (const limit = this.work + budget; !this.contradictory;) {
      if (this.work > limit) return "paused";
      const conflict = this.propagate(limit);
      if (conflict !== NONE) this.learn(conflict);
      else if (this.propagated < this.assigned) continue;
      else if (this.values[assumption] < 0) break;
      else if (this.conflicts >= this.nextRestart) this.restart();
      else if (!this.decide()) return "satisfiable";
    }
    return "unsatisfiable";
  }

  private decide(): boolean {
    let literal = this.assumption;
    while (this.values[literal] !== 0) {
      const variable = this.order.pop();
      if (variable < 0) return false;
      literal = 2 * variable + this.phases[variable];
      this.work += 4;
    }
    this.levelStarts.push(this.assigned);
    this.assign(literal, NONE);
    return true;
  }

  private assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[literal ^ 1] = -1;
    this.levels[literal >> 1] = this.levelStarts.length;
    this.reasons[literal >> 1] = reason;
    this.trail[this.assigned++] = literal;
  }

  private backtrack(level: number): void {
    if (level >= this.levelStarts.length) return;
    for (const start = this.levelStarts[level]; this.assigned > start;) {
      const literal = this.trail[--this.assigned];
      this.values[literal] = this.values[literal ^ 1] = 0;
      this.phases[literal >> 1] = literal & 1;
      this.order.restore(literal >> 1);
    }
    this.propagated = this.assigned;
    this.levelStarts.length = level;
  }

  /** Returns a clause that has become false, if any. */
  private propagate(limit: number): number {
    const { store, values } = this;
    const { cells, starts, ends } = store;
    let { watches } = store;
    let conflict = NONE;
    while (conflict === NONE && this.propagated < this.assigned && this.work <= limit) {
      const falsified = this.trail[this.propagated++] ^ 1;
      const end = ends[falsified];
      let write = starts[falsified];
      this.work += 2 + ((end - write) >> 1);
      for (let read = write; read < end;) {
        let other = (watches[write++] = watches[read++]);
        let clause = (watches[write++] = watches[read++]);
        if (values[other] > 0 || conflict !== NONE) continue;
        if (clause < 0) clause = ~clause;
        else {
          const first = clause + HEADER;
          other = watches[write - 2] = cells[first] ^ cells[first + 1] ^ falsified;
          if (values[other] > 0) continue;
          const last = first + cells[clause];
          let free = first + 2;
          while (free < last && values[cells[free]] < 0) free++;
          if (free < last) {
            cells[first] = other;
            store.watch((cells[first + 1] = cells[free]), other, clause);
            cells[free] = falsified;
            watches = store.watches;
            write -= 2;
            continue;
          }
        }
        if (values[other] < 0) conflict = clause;
        else this.assign(other, clause);
      }
      ends[falsified] = write;
    }
    return conflict;
  }

  private learn(conflict: number): void {
    if (this.levelStarts.length === 0) {
      this.contradictory = true;
      return;
    }
    this.conflicts++;
    const { buffer, levels } = this;
    const length = this.minimise(this.resolve(conflict));
    for (const variable of this.marked) this.marks[variable] = UNSEEN;
    this.marked.length = 0;
    this.order.decay();

    const spanned = new Set<number>();
    for (let i = 1; i < length; i++) {
      const literal = buffer[i];
      spanned.add(levels[literal >> 1]);
      if (levels[literal >> 1] <= levels[buffer[1] >> 1]) continue;
      buffer[i] = buffer[1];
      buffer[1] = literal;
    }
    this.backtrack(length === 1 ? 0 : levels[buffer[1] >> 1]);
    if (length === 1) return this.assign(buffer[0], NONE);
    const clause = this.store.add(buffer, length, this.conflicts);
    this.learnt.push(clause);
    this.glues.push(spanned.size);
    this.assign(buffer[0], clause);
  }

  /** Leaves in the buffer the first resolvent with one literal of the current level, that literal first. */
  private resolve(conflict: number): number {
    const { buffer, levels, marks, trail } = this;
    const { cells } = this.store;
    let length = 1;
    let pending = 0;
    let at = this.assigned;
    for (let clause = conflict; ; clause = this.reasons[trail[at] >> 1]) {
      cells[clause + LAST_USED] = this.conflicts;
      for (let i = clause + HEADER, last = i + cells[clause]; i < last; i++) {
        const variable = cells[i] >> 1;
        if (marks[variable] !== UNSEEN || levels[variable] === 0) continue;
        marks[variable] = IMPLIED;
        this.marked.push(variable);
        this.order.bump(variable);
        if (levels[variable] === this.levelStarts.length) pending++;
        else buffer[length++] = cells[i];
      }
      do at--;
      while (marks[trail[at] >> 1] === UNSEEN);
      if (--pending === 0) break;
    }
    buffer[0] = trail[at] ^ 1;
    this.work += 8 * this.marked.length;
    return length;
  }

  private minimise(length: number): number {
    const { buffer } = this;
    let kept = 1;
    for (let i = 1; i < length; i++) if (!this.followsFromOthers(buffer[i] >> 1, 0)) buffer[kept++] = buffer[i];
    return kept;
  }

  private followsFromOthers(variable: number, depth: number): boolean {
    const clause = this.reasons[variable];
    if (clause === NONE || depth > MINIMISATION_DEPTH) return false;
    const { cells } = this.store;
    for (let i = clause + HEADER, last = i + cells[clause]; i < last; i++) {
      const cause = cells[i] >> 1;
      if (cause === variable || this.levels[cause] === 0) continue;
      if (this.marks[cause] === UNSEEN) {
        this.marks[cause] = this.followsFromOthers(cause, depth + 1) ? IMPLIED : NEEDED;
        this.marked.push(cause);
      }
      if (this.marks[cause] === NEEDED) return false;
    }
    return true;
  }

  private restart(): void {
    this.backtrack(0);
    this.nextRestart = this.conflicts + RESTART_UNIT * luby(++this.restarts);
    if (this.conflicts >= this.nextReduction) this.forget();
  }

  /** Drops the half of the learnt clauses that has been idle longest. At level 0 none is needed as a reason. */
  private forget(): void {
    this.nextReduction = this.conflicts + FIRST_REDUCTION + REDUCTION_GROWTH * ++this.reductions;
    if (this.learnt.length === 0) return;
    const lastUsed = Int32Array.from(this.learnt, (clause) => this.store.cells[clause + LAST_USED]);
    const median = lastUsed.toSorted()[lastUsed.length >> 1];
    const isKept = (_: number, i: number): boolean => this.glues[i] <= LASTING_GLUE || lastUsed[i] >= median;
    this.learnt = this.store.retain(this.learnt[0], this.learnt.filter(isKept));
    this.glues = this.glues.filter(isKept);
  }
}

/** 1, 1, 2, 1, 1, 2, 4, 1, ... from position 1. */
function luby(position: number): number {
  const half = 1 << (31 - Math.clz32(position));
  return position === 2 * half - 1 ? half : luby(position - half + 1);
}
