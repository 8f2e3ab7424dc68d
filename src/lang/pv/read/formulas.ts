/* The facts and formulas of one query, lemma, assumption or hint. */
import type { Span } from "../../../base/source.js";
import { suggestion } from "../../../base/wording.js";
import type { BoundName, Comparison, Conclusion, Correspondence, Fact } from "../../../model/process-query.js";
import type { Binder, Restriction } from "../../../model/process.js";
import type { Expansion } from "./expansion.js";
import { UNKNOWN } from "./findings.js";
import type { Namespace } from "./globals.js";
import { binderNamed } from "./scope.js";
import { type Bindings, NO_BINDINGS, StatementReader, type TypedTerm } from "./statement.js";
import type { BoundNode, InfixNode, NameNode, TermNode, VariableNode } from "./syntax.js";

const FALSE: Conclusion = { kind: "or", parts: [] };
const COMPARISONS = ["=", "<>", "<", "<=", ">", ">="];

export class FormulaReader extends StatementReader {
  readonly names: BoundName[] = [];
  readonly wildcards: number[] = [];
  /** What it holds that cannot be analysed. */
  unsupported: string | undefined;
  private isInPremise = true;

  constructor(
    private readonly walk: Expansion,
    namespace: Namespace,
    variables: readonly VariableNode[],
    private readonly isHint: boolean,
  ) {
    super(walk.globals, namespace, variables, "the premise of a query");
  }

  correspondence(formula: TermNode): Correspondence {
    const [node, bindings] = this.withoutLets(formula, NO_BINDINGS);
    const isImplication = node.kind === "infix" && node.operator === "==>";
    const premises = this.premises(isImplication ? node.left : node, bindings);
    if (premises.every(({ kind }) => kind === "times" || kind === "is_nat" || COMPARISONS.includes(kind)))
      this.refuse(node.span, "a query starts with a fact: attacker(M), mess(C, M), event(E) or table(T)");
    this.isInPremise = false;
    const conclusion = isImplication ? this.conclusion(node.right, bindings) : FALSE;
    // As in ProVerif, a lone event before `==>` is injective if one after it is.
    if (isInjective(conclusion) && !premises.some(isInjective)) {
      if (premises.length === 1 && premises[0].kind === "event") premises[0] = { ...premises[0], isInjective: true };
      else this.refuse(node.span, "an inj-event after ==> needs an inj-event before it");
    }
    const times = this.timesAfter({ kind: "and", parts: premises }, [], node.span);
    if (premises.some((fact) => fact.kind === "times" && !(times.includes(fact.left) && times.includes(fact.right))))
      this.refuse(node.span, "a premise can compare only the times of other premises");
    this.timesAfter(conclusion, times, formula.span);
    return { premises, conclusion, types: this.types, names: this.names };
  }

  /** In a hint, a term alone stands for the attacker's knowing it. */
  fact(outer: TermNode, scope: Bindings): Fact {
    const [node, bindings] = this.withoutLets(outer, scope);
    if (node.kind === "infix" && COMPARISONS.includes(node.operator)) return this.comparison(node, bindings);
    const fact = node.kind === "name" ? this.action(node, bindings) : undefined;
    if (fact && node.kind === "name") return node.time ? { ...fact, time: this.time(node, bindings) } : fact;
    const { term, type } = this.term(node.kind === "name" ? { ...node, phase: undefined } : node, bindings);
    if (!this.isHint && type !== UNKNOWN && !this.unsupported)
      this.refuse(node.span, "expected a fact, such as attacker(M), event(E) or M = N, but this is a term");
    return { kind: "attacker", message: term, phase: this.phase(node) };
  }

  protected override evaluated(span: Span, what: string, type: string): TypedTerm {
    if (this.isInPremise && !this.isHint) return super.evaluated(span, what, type);
    this.unsupported ??= `${what} in a conclusion`;
    return this.freshVariable("result", type);
  }

  protected override boundName({ name, bindings: given }: BoundNode, bindings: Bindings): TypedTerm {
    const { restrictionsNamed, restrictions: scopes } = this.walk;
    const restrictions = restrictionsNamed.get(this.namespace(name.name));
    if (!restrictions) {
      if (!this.walk.followsCalls) return this.freshVariable(name.name, UNKNOWN);
      return this.refuse(
        name.span,
        `the process has no new ${name.name}${suggestion(name.name, restrictionsNamed.keys())}`,
      );
    }
    const { type } = restrictions[0].binder;
    const typed = this.freshVariable(
      `new ${name.name}`,
      restrictions.every(({ binder }) => binder.type === type) ? type : UNKNOWN,
    );
    if (typed.type === UNKNOWN && !this.globals.findings.hasErrors)
      return this.refuse(name.span, `the process makes names called ${name.name} of more than one type`);
    const seen = new Set<string | number>();
    const values = given.map(([of, node]) => {
      const { term, type } = this.term(node, bindings);
      const key = typeof of === "number" ? of : this.namespace(of.name);
      if (seen.has(key)) this.refuse(node.span, `${typeof of === "number" ? `!${of}` : of.name} is given two values`);
      seen.add(key);
      const binders = new Map<Restriction, Binder>();
      for (const restriction of restrictions) {
        const scope = scopes.get(restriction)!;
        if (typeof of === "number") {
          if (of < 1 || of > scope.replications)
            this.refuse(node.span, `new ${name.name} is under no replication !${of}`);
        } else {
          const binder = binderNamed(scope, this.namespace(of.name));
          if (binder) {
            binders.set(restriction, binder);
            this.globals.findings.expectType(node.span, of.name, type, binder.type);
          } else this.refuse(of.span, `no variable ${of.name} is in scope at new ${name.name}`);
        }
      }
      return [typeof of === "number" ? of : binders, term] as const;
    });
    this.names.push({ variable: typed.term.variable, restrictions, bindings: values });
    return typed;
  }

  protected override special(node: TermNode, bindings: Bindings): TypedTerm {
    if (node.kind === "choice") {
      this.unsupported ??= "choice in a query";
      this.term(node.right, bindings);
      return this.term(node.left, bindings);
    }
    if (node.kind !== "wildcard" || !this.isHint) return this.refuse(node.span, "this cannot stand in a query");
    const typed = this.term({ ...node, kind: "name" }, bindings);
    if (typed.term.variable >= 0) this.wildcards.push(typed.term.variable);
    return typed;
  }

  private premises(outer: TermNode, scope: Bindings): Fact[] {
    const [node, bindings] = this.withoutLets(outer, scope);
    if (node.kind !== "infix" || COMPARISONS.includes(node.operator)) return [this.fact(node, bindings)];
    if (node.operator !== "&&") this.refuse(node.span, "the facts of a premise can be joined only by &&");
    return [node.left, node.right].flatMap((part) => this.premises(part, bindings));
  }

  private conclusion(outer: TermNode, scope: Bindings): Conclusion {
    const [node, bindings] = this.withoutLets(outer, scope);
    if (
      node.kind === "name" &&
      ["true", "false"].includes(node.name.name) &&
      !this.isVariable(node.name.name, bindings)
    )
      return node.name.name === "true" ? { kind: "and", parts: [] } : FALSE;
    if (node.kind !== "infix" || !["==>", "&&", "||"].includes(node.operator)) return this.fact(node, bindings);
    if (node.operator === "==>") {
      const premise = this.fact(node.left, bindings);
      if (premise.kind !== "event") this.unsupported ??= "a nested correspondence that does not start with an event";
      return { kind: "nested", premise, conclusion: this.conclusion(node.right, bindings) };
    }
    const kind = node.operator === "&&" ? "and" : "or";
    const parts = [node.left, node.right].map((part) => this.conclusion(part, bindings));
    return { kind, parts: parts.flatMap((part) => (part.kind === kind ? part.parts : [part])) };
  }

  private action(node: NameNode, bindings: Bindings): Fact | undefined {
    const { name, args = [] } = node;
    const global = this.globals.get(this.namespace(name.name));
    if (global?.kind === "predicate") return { kind: "predicate", atom: this.atom(node, bindings, "predicate") };
    const types = FACTS.get(name.name);
    if (!node.args || !types) return undefined;
    const { findings } = this.globals;
    if (!findings.expectCount(name, args.length, types)) return { kind: "is_nat", value: this.globals.builtIn.zero };
    const phase = this.phase(node);
    if (name.name === "table") return { kind: "table", entry: this.atom(args[0], bindings, "table"), phase };
    if (name.name.endsWith("event")) {
      if (node.phase !== undefined) this.refuse(node.span, "an event has no phase");
      return { kind: "event", event: this.atom(args[0], bindings, "event"), isInjective: name.name !== "event" };
    }
    const [first, second] = args.map((arg) => this.term(arg, bindings));
    if (name.name === "attacker") return { kind: "attacker", message: first.term, phase };
    if (name.name === "subterm") this.unsupported ??= "the predicate subterm";
    if (name.name !== "mess") return { kind: "is_nat", value: first.term };
    findings.expectType(args[0].span, "the first argument of mess", first.type, "channel");
    if (node.phase === undefined && !this.isHint) this.walk.messWithoutPhase.push(node.span);
    if (node.phase !== undefined && node.phase > phase) this.unsupported ??= "mess in a phase that the process lacks";
    return { kind: "mess", channel: first.term, message: second.term, phase };
  }

  /** Nothing is learnt or stored after the last phase. */
  private phase(node: TermNode): number {
    const { walk } = this;
    const written = node.kind === "name" ? node.phase : undefined;
    walk.lastNamedPhase = Math.max(walk.lastNamedPhase, written ?? 0);
    return Math.min(written ?? Infinity, walk.lastPhase);
  }

  /** The time variables that are taken after the part. The searches rely on each standing for one fact. */
  private timesAfter(part: Conclusion, taken: readonly number[], span: Span): readonly number[] {
    if (part.kind === "nested")
      return this.timesAfter(part.conclusion, this.timesAfter(part.premise, taken, span), span);
    if (part.kind === "or")
      return [...new Set([...taken, ...part.parts.flatMap((it) => this.timesAfter(it, taken, span))])];
    if ("parts" in part) return part.parts.reduce((sofar, it) => this.timesAfter(it, sofar, span), taken);
    if (part.time === undefined) return taken;
    if (taken.includes(part.time))
      this.refuse(span, "two facts have the same time variable; give each its own, and compare them with =");
    return [...taken, part.time];
  }

  private time({ time }: NameNode, bindings: Bindings): number {
    const { term, type } = this.term({ kind: "name", name: time!, span: time!.span }, bindings);
    this.globals.findings.expectType(time!.span, "what follows @", type, "time");
    return term.variable;
  }

  private comparison({ operator, ...node }: InfixNode, bindings: Bindings): Comparison {
    const { findings } = this.globals;
    const [first, second] = [node.left, node.right].map((side) => this.term(side, bindings));
    findings.expectType(node.right.span, `like the left side of ${operator}, the right`, second.type, first.type);
    const isOrder = operator !== "=" && operator !== "<>";
    const isSwapped = isOrder && operator.startsWith(first.type === "time" ? ">" : "<");
    const [left, right] = isSwapped ? [second.term, first.term] : [first.term, second.term];
    if (first.type === "time") {
      if (left.variable < 0 || right.variable < 0)
        this.refuse(node.span, "only the variables of times can be compared");
      const relation = isOrder ? (operator.endsWith("=") ? "<=" : "<") : operator;
      return { kind: "times", relation, left: left.variable, right: right.variable };
    }
    if (isOrder) findings.expectType(node.left.span, `each side of ${operator}`, first.type, "nat");
    return { kind: isOrder ? (operator.endsWith("=") ? ">=" : ">") : operator, left, right };
  }
}

/** What the built-in facts take. */
const FACTS = new Map([
  ["attacker", ["a message"]],
  ["mess", ["a channel", "a message"]],
  ["table", ["an entry"]],
  ["event", ["an event"]],
  ["inj-event", ["an event"]],
  ["is_nat", ["a message"]],
  ["subterm", ["a part", "a message"]],
]);

function isInjective(conclusion: Conclusion): boolean {
  if (conclusion.kind === "nested") return isInjective(conclusion.premise) || isInjective(conclusion.conclusion);
  return "parts" in conclusion
    ? conclusion.parts.some(isInjective)
    : conclusion.kind === "event" && conclusion.isInjective;
}
