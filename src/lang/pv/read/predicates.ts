/*
 * The clauses that define predicates. A hypothesis `M <> N` becomes the signature's `differs`. Equality, the
 * comparisons of numbers and destructors become predicates with clauses of their own.
 */
import type { Span } from "../../../base/source.js";
import type { InputClause } from "../../../logic/problem.js";
import { variablesFrom } from "../../../logic/substitution.js";
import { apply, type Sym, type Term } from "../../../logic/term.js";
import type { Destructor, Predicate, RewriteRule } from "../../../model/process.js";
import type { Globals, Namespace } from "./globals.js";
import { type Bindings, type DestructorCall, NO_BINDINGS, StatementReader, type TypedTerm } from "./statement.js";
import type { RuleNode, TermNode } from "./syntax.js";

type Relation = "equal" | "different" | "is_nat" | "at_least";

class ClauseReader extends StatementReader {
  /** Each destructor that the clause applies, with its arguments and then a variable for its result. */
  readonly calls: (readonly [Destructor, Term[]])[] = [];

  protected override evaluated(span: Span, what: string, type: string, call?: DestructorCall): TypedTerm {
    const result = this.freshVariable("result", type);
    const isPlain = ({ args, result: value, mayFail, isOtherwise }: RewriteRule): boolean =>
      !isOtherwise && mayFail.length === 0 && ![...args, value].includes("fail");
    if (call?.destructor.rules.every(isPlain)) this.calls.push([call.destructor, [...call.args, result.term]]);
    else this.globals.findings.unsupported(span, `${what} in a clause`);
    return result;
  }
}

export class Predicates {
  readonly declared = new Map<Sym, Predicate>();
  readonly clauses: InputClause[] = [];
  private readonly relations = new Map<Relation, Sym>();
  private readonly graphs = new Map<Destructor, Sym>();

  constructor(private readonly globals: Globals) {}

  read({ variables, body, arrow, conclusion, span }: RuleNode, namespace: Namespace): void {
    const reader = new ClauseReader(this.globals, namespace, variables, "a clause");
    const hypotheses = conclusion ? this.hypotheses(body, reader, NO_BINDINGS) : [];
    const head = reader.atom(conclusion ?? body, NO_BINDINGS, "predicate");
    const calls = reader.calls.map(([destructor, args]) => apply(this.graphOf(destructor), args));
    const add = (given: Term[], fact: Term): void => {
      if (this.declared.get(fact.symbol)?.isBlocking)
        this.globals.findings.error(span, `${fact.symbol.name} is declared [block], so no clause may conclude it`);
      this.clauses.push({ hypotheses: [...calls, ...given], conclusions: [fact], variables: reader.variables, span });
    };
    add(hypotheses, head);
    if (!arrow || arrow === "->") return;
    const relations = [this.globals.signature.differs, ...this.relations.values()];
    if (hypotheses.some(({ symbol }) => relations.includes(symbol)))
      this.globals.findings.error(span, `both sides of ${arrow} must be made of declared predicates`);
    for (const hypothesis of hypotheses) add([head], hypothesis);
  }

  private hypotheses(outer: TermNode, reader: ClauseReader, scope: Bindings): Term[] {
    const [node, bindings] = reader.withoutLets(outer, scope);
    const { findings, signature, builtIn } = this.globals;
    if (node.kind === "name" && node.name.name === "is_nat" && node.args?.length === 1 && !this.globals.get("is_nat"))
      return [apply(this.relation("is_nat", node.span), [reader.term(node.args[0], bindings).term])];
    if (node.kind !== "infix" || ["==>", "||", "+", "-"].includes(node.operator))
      return [reader.atom(node, bindings, "predicate")];
    const { operator, span } = node;
    if (operator === "&&") return [node.left, node.right].flatMap((part) => this.hypotheses(part, reader, bindings));
    const [left, right] = [node.left, node.right].map((side) => reader.term(side, bindings));
    findings.expectType(node.right.span, `like the left side of ${operator}, the right`, right.type, left.type);
    if (operator === "=" || operator === "<>")
      return [apply(operator === "=" ? this.relation("equal", span) : signature.differs, [left.term, right.term])];
    findings.expectType(node.left.span, `each side of ${operator}`, left.type, "nat");
    const [larger, smaller] = operator.startsWith(">") ? [left.term, right.term] : [right.term, left.term];
    const bound = operator.endsWith("=") ? smaller : apply(builtIn.successor, [smaller]);
    return [apply(this.relation("at_least", span), [larger, bound])];
  }

  /** The predicate that holds of a destructor's arguments and its result. */
  private graphOf(destructor: Destructor): Sym {
    const known = this.graphs.get(destructor);
    if (known) return known;
    const symbol = this.globals.freshPredicate(`${destructor.name}_gives`, destructor.argumentTypes.length + 1);
    this.graphs.set(destructor, symbol);
    this.declared.set(symbol, { symbol, isBlocking: false, span: destructor.span });
    for (const { args, result, variables, span } of destructor.rules)
      this.clauses.push({ hypotheses: [], conclusions: [apply(symbol, [...args, result] as Term[])], variables, span });
    return symbol;
  }

  relation(name: Relation, span: Span): Sym {
    const known = this.relations.get(name);
    if (known) return known;
    const symbol = this.globals.freshPredicate(name, name === "is_nat" ? 1 : 2);
    this.relations.set(name, symbol);
    this.declared.set(symbol, { symbol, isBlocking: false, span });
    const { zero, successor } = this.globals.builtIn;
    const [x, y] = variablesFrom(0, 2);
    const next = (term: Term): Term => apply(successor, [term]);
    const add = (args: Term[], ...hypotheses: Term[]): void => {
      this.clauses.push({ hypotheses, conclusions: [apply(symbol, args)], variables: ["x", "y"], span });
    };
    if (name === "equal") add([x, x]);
    else if (name === "different") add([x, y], apply(this.globals.signature.differs, [x, y]));
    else if (name === "is_nat") {
      add([zero]);
      add([next(x)], apply(symbol, [x]));
    } else {
      add([x, zero], apply(this.relation("is_nat", span), [x]));
      add([next(x), next(y)], apply(symbol, [x, y]));
    }
    return symbol;
  }
}
