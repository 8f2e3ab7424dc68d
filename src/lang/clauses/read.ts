import { ErrorList, fail } from "../../base/diagnostic.js";
import { checkpoint } from "../../base/limits.js";
import { type Source, type Span, spanAt, theorySource } from "../../base/source.js";
import { counted, listed, suggestion } from "../../base/wording.js";
import { parse } from "../../generated/clauses.js";
import { THEORIES } from "../../generated/embedded.js";
import { showTerm } from "../../logic/print.js";
import type { Choice, Equation, Problem, Query } from "../../logic/problem.js";
import { clauseList, type ClauseList, outlineOf } from "../../logic/rows/rows.js";
import { Signature, type Term } from "../../logic/term.js";
import { type Includer, Includes } from "../common/includes.js";
import { MAX_STATEMENTS, withinLimits } from "../common/limits.js";
import { type NameNode, runParser } from "../common/parser.js";
import { laterCuts } from "./cbc.js";
import { formOf } from "./forms.js";
import { LoopCopies } from "./loop-copies.js";
import { ProductNotation } from "./products.js";
import type { ClauseNode, EquationNode, ForNode, QueryNode, StatementNode } from "./syntax.js";
import { TermBuilder } from "./terms.js";
import { WrittenCopies } from "./written-copies.js";

/** A smaller problem is read sooner than templates are made for it. */
const CLAUSES_BEFORE_COPIES = 64;

export class ClauseReader {
  readonly clauses: ClauseList;
  readonly products: ProductNotation;
  private readonly loopCopies: LoopCopies;
  private readonly equations: Equation[] = [];
  private readonly queries: Query[] = [];
  private readonly theories = new Set<string>();
  private readonly errors = new ErrorList();
  private readonly includes: Includes;
  /** Copies of a statement share its span. */
  private readonly spans = new Map<StatementNode, Span>();
  private work = 0;

  constructor(
    readonly signature: Signature,
    includer?: Includer,
  ) {
    this.clauses = clauseList(signature);
    this.products = new ProductNotation(signature);
    this.loopCopies = new LoopCopies(this.clauses);
    this.includes = new Includes(includer);
  }

  read(source: Source, choices: readonly Choice[] = []): void {
    const { clauses } = this;
    const copies = new WrittenCopies(clauses, source);
    const onStatement = (node: StatementNode): number => {
      const before = clauses.length;
      this.statements([node], source, choices);
      const { length } = clauses;
      const isForm = node.kind === "clause" && length > before && choices.length === 0;
      if (!isForm || length < CLAUSES_BEFORE_COPIES) return node.end;
      const end = copies.readAfter(node, MAX_STATEMENTS - this.work);
      this.work += clauses.length - length;
      return end;
    };
    runParser(parse, source, { onStatement, formOf });
  }

  /** `asked` are atoms that the caller will ask about, whose tuples count for `cbc`. */
  finish(source: Source, asked: readonly Term[] = []): Problem {
    this.errors.raise();
    const { clauses, equations, queries } = this;
    if (clauses.length + equations.length + queries.length === 0)
      fail(spanAt(source, 0), "there are no clauses in this file");
    if (queries.length === 0) queries.push({ text: "false", atoms: null, variables: [], span: spanAt(source, 0, 0) });
    equations.push(...this.products.finish(this.theories.has("abelian_group")));
    const problem = clauses.problem({ equations, queries });
    if (this.theories.has("cbc")) this.read(theorySource("cbc", laterCuts(outlineOf(problem), asked)));
    this.errors.raise();
    return problem;
  }

  private statements(nodes: readonly StatementNode[], source: Source, choices: readonly Choice[]): void {
    for (let i = 0; i < nodes.length && this.work <= MAX_STATEMENTS; i++) {
      const node = nodes[i];
      if (choices.length > 0 && this.work < MAX_STATEMENTS && this.loopCopies.add(node, choices)) {
        this.work++;
        continue;
      }
      let span = choices.length > 0 ? this.spans.get(node) : undefined;
      if (!span) span = { source, start: node.start, end: node.end };
      if (choices.length > 0) this.spans.set(node, span);
      try {
        checkpoint(16);
        this.spend(1, span);
        if (node.kind === "for") this.loop(node, span, choices);
        else if (node.kind === "use") for (const name of node.names) this.use(name, source);
        else if (node.kind === "include") this.includes.read(node.path, span, (file) => this.read(file, choices));
        else this.statement(node, new TermBuilder(this.signature, span, choices, this.products), choices);
      } catch (error) {
        this.errors.add(error);
      }
    }
  }

  private statement(
    node: ClauseNode | QueryNode | EquationNode,
    builder: TermBuilder,
    choices: readonly Choice[],
  ): void {
    const { span } = builder;
    const label = node.label ?? undefined;
    if (node.kind === "clause") {
      const hypotheses = builder.atoms(node.hypotheses);
      const conclusions = builder.atoms(node.conclusions);
      const form = this.clauses.add({ hypotheses, conclusions, label, variables: builder.variables, span, choices });
      if (choices.length > 0 && this.clauses.length >= CLAUSES_BEFORE_COPIES) this.loopCopies.learn(node, form);
    } else if (node.kind === "equation") {
      const [left, right] = builder.terms([node.left, node.right]).map((term) => withinLimits(term, span));
      this.equations.push({ left, right, label, variables: builder.variables, span });
    } else {
      const atoms = node.atoms && builder.atoms(node.atoms);
      const { variables } = builder;
      // In a loop the text as written would be the same for every copy.
      const text = atoms && choices.length > 0 ? atoms.map((atom) => showTerm(atom, variables)).join(", ") : node.text;
      this.queries.push({ atoms, text, label, variables, span });
    }
  }

  private loop(node: ForNode, span: Span, outer: readonly Choice[]): void {
    const groundTerms = (nodes: ForNode["values"], choices: readonly Choice[]): Choice["value"][] => {
      const builder = new TermBuilder(this.signature, span, choices, this.products);
      const terms = builder.terms(nodes);
      if (builder.variables.length === 0) return terms.map((term) => withinLimits(term, span));
      return fail(
        spanAt(span.source, nodes[0].start),
        `${builder.variables[0]} is a variable that no loop gives a value`,
      );
    };
    const repeated = node.variables.find(({ name }, i) => node.variables.findIndex((other) => other.name === name) < i);
    if (repeated)
      fail(spanAt(span.source, repeated.start, repeated.name.length), `this loop names ${repeated.name} twice`);
    const values = groundTerms(node.values, outer);
    this.spend(0, span, expandedSize(node));

    const isAllowed = (choices: readonly Choice[]): boolean =>
      node.differences.every((sides) => {
        const terms = groundTerms(sides, choices);
        return terms[0] !== terms[1];
      });
    const choose = (at: number, choices: readonly Choice[]): void => {
      checkpoint();
      if (at < node.variables.length) {
        for (const value of values) choose(at + 1, choices.concat({ name: node.variables[at].name, value }));
      } else if (isAllowed(choices)) this.statements(node.body, span.source, choices);
    };
    choose(0, outer);
  }

  private spend(amount: number, span: Span, foreseen = 0): void {
    if ((this.work += amount) + foreseen <= MAX_STATEMENTS) return;
    this.work = Infinity;
    fail(span, `this expands to more than the limit of ${counted(MAX_STATEMENTS, "statement")}`);
  }

  use({ name, start }: NameNode, source: Source): void {
    const text = THEORIES.get(name);
    if (text === undefined) {
      const hint = suggestion(name, THEORIES.keys()) || `; there are ${listed([...THEORIES.keys()])}`;
      fail(spanAt(source, start, name.length), `there is no theory ${name}${hint}`);
    }
    if (this.theories.has(name)) return;
    this.theories.add(name);
    this.read(theorySource(name, text));
  }
}

/** Counted before any `where` filters it, so that an oversized loop is refused before it runs. */
function expandedSize(node: StatementNode): number {
  if (node.kind !== "for") return 1;
  return (
    node.values.length ** node.variables.length *
    Math.max(
      1,
      node.body.reduce((total, inner) => total + expandedSize(inner), 0),
    )
  );
}
