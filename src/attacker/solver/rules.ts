/*
 * Turns the attacker's rewrite rules into openings and oracles, after Delaune and Jacquemard.
 *
 * If a rule's result lies inside an argument, follow the way down to it. The attacker has not composed every message on
 * that way, or it would have had the result already. So each of them gives an opening, whose keys are the other
 * arguments and what stands beside the way above it. A rule that takes one layer off inside a message gives a nesting.
 * Any other rule is an oracle.
 */
import { listAt } from "../../base/lists.js";
import { renumbering, substitute, variablesFrom } from "../../logic/substitution.js";
import { occursIn, variablesOf } from "../../logic/subterms.js";
import { apply, type Sym, type Term, variable } from "../../logic/term.js";
import type { TermPair } from "../symbolic/bindings.js";
import { type Disequation, type Effect, type Layer, mapTerms, MAX_FRESH } from "./program.js";
import type { AttackerTheory, Opening, Oracle } from "./theory.js";

/** From the arguments the attacker gets the result. The variables are numbered from zero, as an effect's own are. */
export interface AttackerRule {
  readonly args: readonly Term[];
  readonly result: Term;
  readonly differ?: readonly Disequation[];
}

export interface Symbols extends Pick<AttackerTheory, "isData" | "isFlexible"> {
  isPublic(symbol: Sym): boolean;
}

interface OpeningRule extends Opening {
  readonly main: Term;
}

export class Rules {
  readonly oracles: Oracle[] = [];
  private readonly byHead = new Map<Sym, OpeningRule[]>();
  private readonly positions = new Map<Sym, number[]>();
  /** For a head, the message around the layers, with variable 0 in their place. */
  private readonly nested = new Map<Sym, { readonly context: Term; readonly layers: Layer[] }>();

  constructor(
    rules: readonly AttackerRule[],
    private readonly symbols: Symbols,
  ) {
    const others = rules
      .flatMap((rule) => this.fields(rule.result).map((result) => ({ ...rule, result })))
      .filter((rule) => !this.isComposed(rule) && !this.addSubtermRule(rule));
    for (const { args, result, differ } of others.filter((rule) => !this.addLayer(rule))) {
      const fresh = Math.max(-1, ...variablesOf([...args, result])) + 1;
      this.oracles.push({ gives: result, effect: { fresh, needs: args, differ, isUnbounded: true } });
    }
  }

  openings(message: Term, fresh: number): Opening[] {
    return (this.byHead.get(message.symbol) ?? []).flatMap((rule) => this.instance(rule, message, fresh) ?? []);
  }

  openPositions(symbol: Sym): readonly number[] {
    return this.positions.get(symbol) ?? [];
  }

  /** Matches as far as the message is known. The rest becomes equalities. */
  private instance(rule: OpeningRule, message: Term, fresh: number): Opening | undefined {
    const values: Term[] = [];
    const later: TermPair[] = [];
    const fits = (pattern: Term, part: Term): boolean => {
      if (pattern.variable >= 0 && !values[pattern.variable]) values[pattern.variable] = part;
      else if (pattern.variable >= 0 || part.variable >= 0) later.push([part, pattern]);
      else if (this.symbols.isFlexible(pattern.symbol) || this.symbols.isFlexible(part.symbol))
        later.push([part, pattern]);
      else return pattern.symbol === part.symbol && pattern.args.every((arg, i) => fits(arg, part.args[i]));
      return true;
    };
    if (!fits(rule.main, message)) return undefined;
    const put = (term: Term): Term => {
      for (const index of variablesOf([term])) if (index < MAX_FRESH) values[index] ??= variable(fresh++);
      return substitute(term, values);
    };
    const [effect, result] = [mapTerms(rule.effect, put), put(rule.result)];
    const equal = later.map(([part, pattern]): TermPair => [part, put(pattern)]);
    const { outer, layers } = effect.nestings?.[0] ?? {};
    if (outer && outer.variable < 0 && !layers!.some(({ symbol }) => symbol === outer.symbol)) return undefined;
    return { result, kind: rule.kind, effect: { ...effect, equal, fresh } };
  }

  private fields(term: Term): readonly Term[] {
    return term.variable < 0 && this.symbols.isData(term.symbol)
      ? term.args.flatMap((arg) => this.fields(arg))
      : [term];
  }

  /** Whether the result can be had from the arguments without the rule. */
  private isComposed({ args, result }: AttackerRule): boolean {
    const given = args.flatMap((arg) => this.fields(arg));
    const has = (term: Term): boolean =>
      given.includes(term) || (term.variable < 0 && this.symbols.isPublic(term.symbol) && term.args.every(has));
    return has(result);
  }

  private addSubtermRule({ args, result, differ }: AttackerRule): boolean {
    let siblings = args;
    let needs: readonly Term[] = [];
    let isReached = true;
    for (let above: Term | undefined; above !== result;) {
      const position = siblings.findIndex((arg) => occursIn(result, arg));
      if (position < 0) return false;
      if (above) this.open(above.symbol, position);
      needs = [...needs, ...siblings.toSpliced(position, 1)];
      above = siblings[position];
      siblings = above.args;
      if (above === result || this.symbols.isData(above.symbol)) continue;
      if (isReached) listAt(this.byHead, above.symbol).push({ main: above, result, effect: { needs, differ } });
      isReached &&= this.symbols.isPublic(above.symbol);
    }
    return true;
  }

  /** Takes rules like `sign(blind(m, r), k), r -> sign(m, k)`. */
  private addLayer({ args, result, differ }: AttackerRule): boolean {
    const { symbols } = this;
    const main = args.find(({ symbol }) => symbol === result.symbol);
    const place = main ? main.args.findIndex((arg, i) => arg !== result.args[i]) : -1;
    if (!main || place < 0 || differ?.length || symbols.isFlexible(main.symbol)) return false;
    const [cover, inner] = [main.args[place], result.args[place]];
    const around = main.args.toSpliced(place, 1);
    const keys = args.filter((arg) => arg !== main);
    const isLayer =
      result === apply(main.symbol, main.args.with(place, inner)) &&
      cover.args.length >= 2 &&
      cover.args.includes(inner) &&
      cover.args.every((arg, i) => arg.variable >= 0 && cover.args.indexOf(arg) === i) &&
      !cover.args.some((arg) => around.some((other) => occursIn(arg, other))) &&
      keys.every((key) => key !== inner && cover.args.includes(key)) &&
      symbols.isPublic(cover.symbol) &&
      !symbols.isFlexible(cover.symbol);
    if (!isLayer) return false;

    const numbering = variablesOf([inner, ...around]);
    const context = substitute(result, renumbering(numbering) ?? []);
    if (!this.nested.has(main.symbol)) this.addNesting(context, numbering.length);
    const nesting = this.nested.get(main.symbol)!;
    if (nesting.context !== context) return false;
    const position = cover.args.indexOf(inner);
    nesting.layers.push({ symbol: cover.symbol, position, keys: keys.map((key) => cover.args.indexOf(key)) });
    this.open(main.symbol, place);
    this.open(cover.symbol, position);
    // The attacker may also compose the message around a layer that it cannot take off otherwise.
    if (symbols.isPublic(main.symbol) && !symbols.isData(cover.symbol) && !this.takesOff(cover, inner, keys))
      listAt(this.byHead, cover.symbol).push({ main: cover, result, effect: { needs: [...keys, ...around] } });
    return true;
  }

  private addNesting(context: Term, variables: number): void {
    const layers: Layer[] = [];
    const [outer] = variablesFrom(variables, 1);
    const effect: Effect = { nestings: [{ layers, outer, inner: variable(0) }] };
    this.nested.set(context.symbol, { context, layers });
    listAt(this.byHead, context.symbol).push({
      main: substitute(context, [outer]),
      result: context,
      effect,
      kind: layers,
    });
  }

  private takesOff(cover: Term, inner: Term, keys: readonly Term[]): boolean {
    return this.openings(cover, Math.max(...variablesOf([cover])) + 1).some(
      ({ result, effect: { needs, equal, differ } }) =>
        result === inner && !equal?.length && !differ?.length && !!needs?.every((need) => keys.includes(need)),
    );
  }

  private open(symbol: Sym, position: number): void {
    const positions = listAt(this.positions, symbol);
    if (!positions.includes(position)) positions.push(position);
  }
}
