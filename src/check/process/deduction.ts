/*
 * What the attacker can work out from ground messages. It applies rewrite rules until they give nothing new, and builds
 * the rest. In a rule's argument each subterm is either known or built by the attacker; if all those cases were
 * followed to the end, a message without a recipe cannot be derived.
 */
import { checkpoint } from "../../base/limits.js";
import type { Destructor } from "../../model/process.js";
import { type Node, SUM } from "../terms.js";
import type { Algebra, Value } from "./algebra.js";
import { fieldsOf, rulesOnData } from "./data.js";
import { type Bindings, subnodes, Undecided } from "./rewriting.js";
import { Span } from "./span.js";
import { hasOpen, summandsOf } from "./unification.js";

export type Recipe = { readonly value: Node } & (
  | { readonly kind: "heard"; readonly time: number }
  | { readonly kind: "name"; readonly number: number; readonly type: string }
  | { readonly kind: "construct" | "destruct"; readonly name: string; readonly args: readonly (Recipe | undefined)[] }
  | { readonly kind: "xor"; readonly args: readonly Recipe[] }
  | { readonly kind: "project"; readonly from: Recipe; readonly index: number }
);

/** A rule of a public destructor, or a reduction at a public constructor. */
interface PublicRule {
  readonly name: string;
  readonly destructor?: Destructor;
  readonly args: readonly Value[];
  readonly types: readonly string[];
  readonly result: Node;
}

type Typed = readonly [pattern: Node, type: string];

/** Results that are no part of an earlier message could go on for ever. */
const MAX_NEW_TERMS = 100;
const MAX_RULES_BACKWARDS = 2;

export class Deduction {
  /** Whether every message that can be derived has a recipe. It counts only after `derive` has found none. */
  isComplete: boolean;
  private readonly rules: readonly PublicRule[];
  private readonly joins: ReadonlySet<PublicRule>;
  private readonly known = new Map<Node, Recipe>();
  private readonly byHead = new Map<string, Node[]>();
  private readonly parts = new Set<Node>();
  private readonly built = new Map<Node, Recipe>();
  private readonly failed = new Set<Node>();
  private readonly span = new Span<Recipe>();
  private isSaturated = false;
  private newTerms = 0;

  /** Where any message will do, the attacker uses its name with the number `spare`. No message may hold that one. */
  constructor(
    private readonly algebra: Algebra,
    private readonly spare: number,
  ) {
    this.rules = publicRules(algebra);
    this.joins = new Set(this.rules.filter(isJoin));
    const isObscure = ({ args, destructor }: PublicRule): boolean =>
      hasOpen(
        args.filter((arg) => arg !== undefined),
        (node) => (destructor ? algebra.isInterpreted(node) : node.head === SUM || algebra.isPermuted(node.head)),
      );
    this.isComplete =
      algebra.theory.isExact &&
      !algebra.theory.groups &&
      rulesOnData(algebra).length === 0 &&
      !this.rules.some(isObscure) &&
      this.joins.size === 0;
  }

  learn(recipe: Recipe): void {
    const { algebra } = this;
    const { value } = recipe;
    if (this.known.has(value)) return;
    this.known.set(value, recipe);
    if (!this.byHead.has(value.head)) this.byHead.set(value.head, []);
    this.byHead.get(value.head)!.push(value);
    subnodes([value], this.parts);
    if (algebra.model.xor) this.span.add(summandsOf(value), recipe);
    this.isSaturated = false;
    this.failed.clear();
    fieldsOf(algebra, value)?.forEach((part, index) =>
      this.learn({ kind: "project", value: part, from: recipe, index }),
    );
  }

  derive(message: Node): Recipe | undefined {
    const recipe = this.build(message, 0);
    if (recipe) return recipe;
    this.saturate();
    this.failed.clear();
    return this.build(message, MAX_RULES_BACKWARDS);
  }

  private saturate(): void {
    while (!this.isSaturated) {
      this.isSaturated = true;
      for (const rule of this.rules)
        if (!this.joins.has(rule)) for (const way of this.ways(rule, new Map(), true)) this.analyse(rule, way);
      // What it can build may have fields that it did not put in.
      for (const { right } of rulesOnData(this.algebra)) {
        const recipe = right.ground && this.build(this.algebra.instance(right, new Map()), 0);
        if (recipe) this.learn(recipe);
      }
      for (const summand of (this.byHead.get(SUM) ?? []).flatMap(({ args }) => args)) {
        const recipe = this.known.get(summand) ?? this.build(summand, 0) ?? this.sum(summand);
        if (recipe) this.learn(recipe);
      }
    }
  }

  private analyse(rule: PublicRule, { bindings, choices }: Way): void {
    const { algebra } = this;
    const general = algebra.resolve(rule.result, bindings);
    const expected = algebra.resolve(general, choices);
    if (expected.ground && this.build(expected, 0)) {
      if (!general.ground && [...choices.values()].includes(algebra.zero)) this.isComplete = false;
      return;
    }
    const recipe = this.applied(rule, { bindings, choices }, 0);
    if (!recipe) return;
    const isData = algebra.constructorOf(general.head, general.args.length)?.isData;
    const isNew = !this.parts.has(recipe.value);
    if (!general.ground || (isNew && this.newTerms >= MAX_NEW_TERMS)) this.isComplete = false;
    if ((!general.ground && !isData) || (isNew && this.newTerms++ >= MAX_NEW_TERMS)) return;
    this.learn(recipe);
  }

  /**
   * The ways to give a rule its arguments. Ground parts are still to be derived. `onlyNew` gives up a way as soon as
   * its result is fixed and can be built, as the `ok` of a test can: the ways to pass a test are exponentially many.
   */
  private *ways({ args, types, result }: PublicRule, start: Bindings, onlyNew = false): Generator<Way> {
    const { algebra } = this;
    const given = args.flatMap((arg, i): Typed[] => (arg ? [[arg, types[i]]] : []));
    const pending = [{ patterns: given, bindings: start }];
    for (const { patterns, bindings } of pending) {
      checkpoint();
      const outcome = onlyNew ? algebra.resolve(result, bindings) : undefined;
      if (outcome?.ground && this.build(outcome, 0)) continue;
      const resolved = patterns.map(([pattern, type]): Typed => [algebra.resolve(pattern, bindings), type]);
      const at = resolved.findIndex(([{ ground, variable }]) => !ground && variable < 0);
      if (at < 0) {
        const free = resolved.filter(([{ variable }]) => variable >= 0);
        yield {
          bindings,
          choices: new Map(free.map(([{ variable }, type]) => [variable, algebra.anyMessage(this.spare, type)])),
        };
        continue;
      }
      const [[pattern, type]] = resolved.splice(at, 1);
      for (const message of this.byHead.get(pattern.head) ?? []) {
        for (const unifier of algebra.unify([pattern], [message], bindings).found)
          pending.push({ patterns: resolved, bindings: unifier });
      }
      const constructor = algebra.constructorOf(pattern.head, pattern.args.length);
      if (constructor?.isPublic || pattern.head === SUM) {
        const inner = pattern.args.map((arg, i): Typed => [arg, constructor?.argumentTypes[i] ?? type]);
        pending.push({ patterns: [...resolved, ...inner], bindings });
      }
    }
  }

  /** Nothing if an argument has no recipe, or if another rule takes precedence. */
  private applied(rule: PublicRule, { bindings, choices }: Way, backwards: number): Recipe | undefined {
    const { algebra } = this;
    const { name, destructor, types } = rule;
    const ground = (pattern: Node): Node => algebra.resolve(algebra.resolve(pattern, bindings), choices);
    const values = rule.args.map((arg) => arg && ground(arg));
    if (values.some((arg, i) => arg && !(arg.ground && algebra.hasType(arg, types[i])))) return undefined;
    const args = values.map((arg) => arg && this.build(arg, backwards));
    if (args.some((arg, i) => !arg && values[i])) return undefined;
    let value: Value;
    try {
      value = destructor ? algebra.destruct(destructor, values) : algebra.apply(`function ${name}`, values as Node[]);
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      this.isComplete = false;
    }
    if (value === ground(rule.result)) return { kind: destructor ? "destruct" : "construct", value, name, args };
    if (choices.size > 0) this.isComplete = false;
    return undefined;
  }

  private build(value: Node, backwards: number): Recipe | undefined {
    const { algebra } = this;
    checkpoint();
    const isOwn = value.args.length === 0 && (algebra.constructorOf(value.head, 0)?.isPublic || algebra.ownName(value));
    let recipe = this.built.get(value) ?? (isOwn ? undefined : this.known.get(value));
    if (recipe || this.failed.has(value)) return recipe;
    this.failed.add(value);
    recipe = this.composed(value, backwards) ?? (backwards > 0 ? this.rewritten(value, backwards - 1) : undefined);
    if (recipe) this.built.set(value, recipe);
    return recipe;
  }

  private composed(value: Node, backwards: number): Recipe | undefined {
    const { algebra } = this;
    const name = algebra.ownName(value);
    if (name) return { kind: "name", value, ...name };
    if (value.head === SUM) {
      for (const summand of value.args) {
        const recipe = this.build(summand, backwards);
        if (recipe) this.span.add([summand], recipe);
      }
      return this.sum(value);
    }
    for (const form of algebra.forms(value)) {
      const constructor = algebra.constructorOf(form.head, form.args.length);
      const fits = (arg: Node, i: number): boolean =>
        algebra.hasType(arg, constructor!.argumentTypes[i]) && this.build(arg, backwards) !== undefined;
      if (!constructor?.isPublic || !form.args.every(fits)) continue;
      const args = form.args.map((arg) => this.build(arg, backwards));
      return { kind: "construct", value, name: constructor.symbol.name, args };
    }
    return undefined;
  }

  private sum(value: Node): Recipe | undefined {
    const args = this.span.express(summandsOf(value));
    return args && { kind: "xor", value, args };
  }

  /** As the result of a rule that builds something, which saturation would have to guess. */
  private rewritten(value: Node, backwards: number): Recipe | undefined {
    for (const rule of this.rules) {
      if (rule.result.head !== value.head || rule.result.args.length !== value.args.length) continue;
      for (const bindings of this.algebra.unify([rule.result], [value]).found) {
        for (const way of this.ways(rule, bindings)) {
          const recipe = this.applied(rule, way, this.joins.has(rule) ? backwards + 1 : backwards);
          if (!recipe) continue;
          this.learn(recipe);
          return recipe;
        }
      }
    }
    return undefined;
  }
}

interface Way {
  readonly bindings: Bindings;
  /** Values for the variables that the attacker is free to choose. */
  readonly choices: Bindings;
}

/**
 * Whether the rule makes one message of several smaller ones with the same head, as joining blocks of ciphertext does.
 * Its results would feed it without end, so it is used only backwards, where its arguments shrink.
 */
function isJoin({ args, result }: PublicRule): boolean {
  const isSmaller = (arg: Value): boolean =>
    arg?.head === result.head &&
    arg !== result &&
    arg.args.length === result.args.length &&
    arg.args.every((part, i) => subnodes([result.args[i]]).has(part));
  return args.length > 1 && result.variable < 0 && args.every(isSmaller);
}

function publicRules(algebra: Algebra): PublicRule[] {
  const rules: PublicRule[] = [];
  for (const destructor of algebra.model.destructors.filter(({ isPublic }) => isPublic)) {
    for (const { args, result } of destructor.rules) {
      if (result === "fail") continue;
      const patterns = args.map((arg) => (arg === "fail" ? undefined : algebra.term(arg)));
      const { name, argumentTypes: types } = destructor;
      rules.push({ name, destructor, args: patterns, types, result: algebra.term(result) });
    }
  }
  for (const { left, right } of algebra.theory.reductions) {
    const constructor = algebra.constructorOf(left.head, left.args.length);
    if (constructor?.isPublic && left.head !== SUM)
      rules.push({ name: constructor.symbol.name, args: left.args, types: constructor.argumentTypes, result: right });
  }
  return rules;
}
