import { Lemma, type Move, premisesOf, Rule } from "./rule.js";

export type TableauState = "model" | "refuted" | "busy";

const FALSE = -1;
const ACTIVITY_GROWTH = 1.05;

/**
 * A propositional hyper-tableau over numbered atoms. An atom is false until a rule forces it, so Horn rules get their
 * least model in linear time. A disjunction is split; a failed branch becomes a lemma and the search jumps back.
 * Rules may be added at any time.
 */
export class Tableau<Payload> {
  /** The true atoms, in the order in which they became so. */
  readonly trail: number[] = [];
  /** Counts the times that true atoms were taken back. */
  retractions = 0;
  refutation: Lemma<Payload> | undefined = undefined;
  onTrue: ((atom: number) => void) | undefined = undefined;
  /** Called with a false atom that some rule is waiting for. A rule waits for one atom of its body at a time. */
  onAwaited: ((atom: number) => void) | undefined = undefined;

  private readonly levels: number[] = [];
  private readonly places: number[] = [];
  private readonly reasons: (Move<Payload> | undefined)[] = [];
  private readonly waiting: (Rule<Payload> | undefined)[] = [];
  private readonly activity: number[] = [];
  /** The last conflict that each atom took part in. */
  private readonly marks: number[] = [];
  private conflicts = 0;
  private bump = 1;
  private propagated = 0;
  private conflict: Move<Payload> | undefined = undefined;
  /** Where each open split starts in the trail. */
  private readonly splits: number[] = [];
  /** Disjunctions whose bodies held when last seen, and those set aside as satisfied, by level. */
  private disjunctions: Rule<Payload>[] = [];
  private readonly satisfied: Rule<Payload>[][] = [];
  private added: Rule<Payload>[] = [];

  newAtom(): number {
    this.places.push(0);
    this.marks.push(0);
    this.reasons.push(undefined);
    this.waiting.push(undefined);
    this.activity.push(0);
    return this.levels.push(FALSE) - 1;
  }

  isTrue(atom: number): boolean {
    return this.levels[atom] !== FALSE;
  }

  /** Whether the atom follows from the rules without any open split. */
  isProved(atom: number): boolean {
    return this.levels[atom] === 0;
  }

  /** The move that made a proved atom true. */
  reasonFor(atom: number): Move<Payload> {
    return this.reasons[atom]!;
  }

  add(body: readonly number[], heads: readonly number[], payload: Payload): void {
    this.added.push(new Rule(body, heads, payload));
  }

  /**
   * Works until the true atoms satisfy every rule, the rules are refuted, or `moves` splits and conflicts are spent.
   */
  settle(moves: number): TableauState {
    while (!this.refutation) {
      this.propagate();
      if (this.conflict) this.learn(this.conflict);
      else if (this.added.length > 0) this.admit();
      else if (!this.split()) return "model";
      if (--moves < 0) return "busy";
    }
    return "refuted";
  }

  private admit(): void {
    const rules = this.added;
    this.added = [];
    for (let i = 0; i < rules.length; i++) {
      const rule = rules[i];
      if (this.conflict) this.added.push(rule);
      else if (!this.awaitFalseAtom(rule, -1)) this.admitReady(rule);
    }
  }

  /** The rule fires at the level where its body became true, so that backtracking cannot lose its conclusion. */
  private admitReady(rule: Rule<Payload>): void {
    let last = -1;
    const { body, heads } = rule;
    for (let i = 0; i < body.length; i++) if (last < 0 || this.places[body[i]] > this.places[last]) last = body[i];
    if (last >= 0) this.enlist(rule, last);
    const level = last < 0 ? 0 : this.levels[last];
    for (let i = 0; i < heads.length; i++) if (this.isTrue(heads[i]) && this.levels[heads[i]] <= level) return;
    if (rule.heads.length < 2) this.backtrack(level);
    this.fire(rule);
  }

  private enlist(rule: Rule<Payload>, atom: number): void {
    rule.nextWaiting = this.waiting[atom];
    this.waiting[atom] = rule;
  }

  private awaitFalseAtom(rule: Rule<Payload>, except: number): boolean {
    const { body } = rule;
    for (let i = 0; i < body.length; i++) {
      if (this.levels[body[i]] !== FALSE || body[i] === except) continue;
      this.enlist(rule, body[i]);
      this.onAwaited?.(body[i]);
      return true;
    }
    return false;
  }

  private propagate(): void {
    while (!this.conflict && this.propagated < this.trail.length) {
      const atom = this.trail[this.propagated++];
      let rule = this.waiting[atom];
      this.waiting[atom] = undefined;
      while (rule) {
        const next: Rule<Payload> | undefined = rule.nextWaiting;
        if (!this.awaitFalseAtom(rule, atom)) {
          this.enlist(rule, atom);
          if (!this.conflict) this.fire(rule);
        }
        rule = next;
      }
    }
  }

  private fire(rule: Rule<Payload>): void {
    if (rule.heads.length === 0) this.conflict = rule;
    else if (rule.heads.length === 1) this.assert(rule.heads[0], rule);
    else if (!rule.listed) {
      rule.listed = true;
      this.disjunctions.push(rule);
    }
  }

  private assert(atom: number, reason: Move<Payload> | undefined): void {
    if (this.isTrue(atom)) return;
    this.levels[atom] = this.splits.length;
    this.places[atom] = this.trail.push(atom) - 1;
    this.reasons[atom] = reason;
    this.onTrue?.(atom);
  }

  /** Takes up one violated disjunction, if there is any: a forced one first, else one with few and active heads. */
  private split(): boolean {
    if (this.disjunctions.length === 0) return false;
    this.disjunctions = this.disjunctions.filter((rule) => this.isViolated(rule));
    let choice = -1;
    let bestScore = -1;
    for (const rule of this.disjunctions) {
      const refuters = rule.heads.map((head) => this.refuterOf(head));
      const open = rule.heads.filter((_, i) => !refuters[i]);
      if (open.length === 0) this.conflict = { rule, refuters };
      if (open.length === 1) this.assert(open[0], { rule, refuters });
      if (open.length < 2) return true;
      for (const head of open) {
        const score = (this.activity[head] + this.bump / 100) / open.length;
        if (score > bestScore) [choice, bestScore] = [head, score];
      }
    }
    if (choice < 0) return false;
    this.splits.push(this.trail.length);
    this.assert(choice, undefined);
    return true;
  }

  /** A disjunction that is not violated is put where it will be found again once it may be. */
  private isViolated(rule: Rule<Payload>): boolean {
    if (!rule.body.every((atom) => this.isTrue(atom))) return (rule.listed = false);
    const level = Math.min(...rule.heads.map((head) => (this.isTrue(head) ? this.levels[head] : Infinity)));
    if (level > 0 && level < Infinity) (this.satisfied[level] ??= []).push(rule);
    return level === Infinity;
  }

  /** A rule without heads that lacks only this atom. It must be waiting for it. */
  private refuterOf(atom: number): Rule<Payload> | undefined {
    let previous: Rule<Payload> | undefined;
    for (let rule = this.waiting[atom]; rule;) {
      const next: Rule<Payload> | undefined = rule.nextWaiting;
      if (rule.heads.length > 0) previous = rule;
      else if (!this.awaitFalseAtom(rule, atom)) return rule;
      else if (previous) previous.nextWaiting = next;
      else this.waiting[atom] = next;
      rule = next;
    }
    return undefined;
  }

  /** Traces the conflict back to the split that caused it, or to nothing at all, which is the refutation. */
  private learn(conflict: Move<Payload>): void {
    this.conflict = undefined;
    const level = this.highestLevel(premisesOf(conflict));
    const start = level === 0 ? 0 : this.splits[level - 1] + 1;
    const mark = ++this.conflicts;
    const causes: number[] = [];
    const moves: Move<Payload>[] = [];
    const include = (move: Move<Payload>): void => {
      moves.push(move);
      const premises = premisesOf(move);
      for (let i = 0; i < premises.length; i++) {
        if (this.marks[premises[i]] !== mark && this.places[premises[i]] < start) causes.push(premises[i]);
        this.marks[premises[i]] = mark;
      }
    };
    include(conflict);
    for (let place = this.trail.length - 1; place >= start; place--) {
      const atom = this.trail[place];
      if (this.marks[atom] !== mark) continue;
      this.activity[atom] += this.bump;
      include(this.reasons[atom]!);
    }
    const lemma = new Lemma(causes, moves.reverse());
    if (level === 0) {
      this.refutation = lemma;
      return;
    }
    this.reward(causes);
    this.backtrack(this.highestLevel(causes.filter((atom) => atom !== this.trail[start - 1])));
    this.added.push(lemma);
  }

  private reward(atoms: Iterable<number>): void {
    for (const atom of atoms) this.activity[atom] += this.bump;
    this.bump *= ACTIVITY_GROWTH;
    if (this.bump < 1e100) return;
    for (let atom = 0; atom < this.activity.length; atom++) this.activity[atom] /= this.bump;
    this.bump = 1;
  }

  private highestLevel(atoms: Iterable<number>): number {
    let level = 0;
    for (const atom of atoms) level = Math.max(level, this.levels[atom]);
    return level;
  }

  private backtrack(level: number): void {
    if (level >= this.splits.length) return;
    for (const atom of this.trail.splice(this.splits[level])) {
      this.levels[atom] = FALSE;
      if (this.waiting[atom]) this.onAwaited?.(atom);
    }
    for (const rules of this.satisfied.splice(level + 1)) for (const rule of rules ?? []) this.disjunctions.push(rule);
    this.splits.length = level;
    this.propagated = Math.min(this.propagated, this.trail.length);
    this.retractions++;
  }
}
