/*
 * Which messages are worth looking for inside a variable. If the attacker first gets a message from what an agent only
 * passes on, then some step or oracle has built that message before, and has not sent it in the clear. It has travelled
 * since in positions that are carrying: those that the attacker can open, or from which agents take what they pass on.
 */
import { checkpoint } from "../../base/limits.js";
import type { Sym, Term } from "../../logic/term.js";
import type { Attacker, Part } from "./attacker.js";
import type { Flow } from "./program.js";
import { mayUnify } from "./theory.js";

export class HiddenParts {
  /** The carrying positions that the attacker cannot open. */
  private readonly added = new Map<Sym, number[]>();
  private readonly parts = new Set<Term>();
  private readonly answers = new Map<Term, boolean>();
  /** Whether some variable that is passed on may hold anything: it was never received, or its position is not fixed. */
  private isUnknown = false;

  constructor(
    private readonly attacker: Attacker,
    flows: readonly Flow[],
  ) {
    while (!this.isUnknown && flows.filter((flow) => this.follow(flow)).length > 0);
  }

  mayInclude(wanted: Term): boolean {
    const { theory } = this.attacker;
    let answer = this.answers.get(wanted);
    if (answer === undefined) {
      const gives = ({ term, effect }: Part): boolean =>
        !this.attacker.isChoice(term) &&
        (mayUnify(wanted, term, theory) ||
          !!theory.offers?.(wanted, term, effect.fresh!).length ||
          (term.symbol === wanted.symbol && !!theory.pliability?.(term)));
      answer = this.isUnknown || [...this.parts].some((hidden) => this.attacker.partsOf(hidden).some(gives));
      this.answers.set(wanted, answer);
    }
    return answer;
  }

  /** Notes what the flow hides. True if that has made more positions carrying. */
  private follow({ message, isPublic, heard, read }: Flow): boolean {
    const inner = isPublic ? this.attacker.fields(message).flatMap((field) => this.carriedArguments(field)) : [message];
    for (const part of this.carried(inner))
      if (!this.attacker.isChoice(part) && !this.attacker.isData(part)) this.parts.add(part);
    const received = [...heard, ...read];
    // Under a symbol that permutes, a variable can take a value that its sender has put elsewhere, or has never built.
    const sources = this.carried(
      received,
      (symbol) => symbol.kind !== "xor" && this.attacker.theory.isFlexible(symbol),
    );
    const stray = [...this.carried([message])].filter((part) => this.attacker.isChoice(part) && !sources.has(part));
    const found = stray.filter((part) => received.some((term) => this.openWayTo(part, term, new Set())));
    this.isUnknown ||= found.length < stray.length;
    return found.length > 0;
  }

  private carried(terms: readonly Term[], stopsAt?: (symbol: Sym) => boolean): Set<Term> {
    const found = new Set(terms);
    for (const term of found)
      if (!stopsAt?.(term.symbol)) for (const arg of this.carriedArguments(term)) found.add(arg);
    checkpoint(found.size);
    return found;
  }

  private carriedArguments(term: Term): readonly Term[] {
    const { symbol, args } = term;
    if (args.length === 0 || symbol.kind === "xor" || this.attacker.isData(term)) return args;
    return [...this.attacker.theory.openPositions(symbol), ...(this.added.get(symbol) ?? [])].map((i) => args[i]);
  }

  /** Makes the positions on a way to the variable carrying. False if it does not occur in the term. */
  private openWayTo(unknown: Term, term: Term, seen: Set<Term>): boolean {
    if (term === unknown || term.ground || seen.has(term)) return term === unknown;
    seen.add(term);
    const position = term.args.findIndex((arg) => this.openWayTo(unknown, arg, seen));
    if (position < 0) return false;
    this.isUnknown ||= this.attacker.theory.isFlexible(term.symbol);
    const added = this.added.get(term.symbol) ?? [];
    if (!added.includes(position)) this.added.set(term.symbol, [...added, position]);
    return true;
  }
}
