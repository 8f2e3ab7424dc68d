import { ErrorList, fail } from "../../base/diagnostic.js";
import { type Source, type Span, spanAt } from "../../base/source.js";
import { clausesAndQueries, type Equation, type InputClause, type Problem, type Query } from "../../logic/problem.js";
import type { Term } from "../../logic/term.js";
import type { Validated } from "../common/language.js";
import { withinLimits } from "../common/limits.js";
import { undecidabilityWarnings } from "../common/undecidable.js";
import { warningsAboutQueries } from "../common/warnings.js";
import { selectionHint } from "./hints.js";
import { impliedClauses } from "./implied.js";
import { HornSymbols } from "./symbols.js";
import type { ClauseNode, DeclarationNode, FactNode, FileNode, StatementNode } from "./syntax.js";

/** Reads ProVerif's Horn clauses. `nounif` and `not` become hints, and settings are checked for form and not used. */
export function readHorn({ declarations, clauses }: FileNode, source: Source): Validated<{ problem: Problem }> {
  const reader = new HornReader(source);
  const errors = new ErrorList();
  const each = <Node>(nodes: readonly Node[], read: (node: Node) => void): void => {
    for (const node of nodes) {
      try {
        read(node);
      } catch (error) {
        errors.add(error);
      }
    }
  };
  each(declarations, (node) => (node.kind === "function" || node.kind === "predicate") && reader.symbols.declare(node));
  each(declarations, (node) => reader.declaration(node));
  each(clauses, (node) => reader.clause(node));
  errors.raise();
  const selection = declarations.flatMap((node) =>
    node.kind === "selection" ? (selectionHint(node, reader.symbols) ?? []) : [],
  );

  const { symbols, equations, queries } = reader;
  if (queries.length === 0)
    fail(spanAt(source, clauses[0].start), "there is no query before the clauses, so nothing is asked");
  const written = {
    signature: symbols.signature,
    clauses: reader.clauses,
    equations,
    queries,
    hints: { selection, underivable: reader.underivable },
  };
  const problem = {
    ...written,
    clauses: [...impliedClauses(symbols, clausesAndQueries(written), source), ...written.clauses],
  };
  return { model: { problem }, warnings: [...undecidabilityWarnings(problem), ...warningsAboutQueries(problem)] };
}

class HornReader {
  readonly symbols: HornSymbols;
  readonly clauses: InputClause[] = [];
  readonly equations: Equation[] = [];
  readonly queries: Query[] = [];
  readonly underivable: Term[] = [];

  constructor(private readonly source: Source) {
    this.symbols = new HornSymbols(source);
  }

  declaration(node: DeclarationNode): void {
    const variables: string[] = [];
    const span = this.spanOf(node);
    if (node.kind === "equation") {
      const [left, right] = [node.left, node.right].map((side) =>
        withinLimits(this.symbols.term(side, node, variables), span),
      );
      this.equations.push({ left, right, variables, span });
    } else if (
      node.kind === "setting" &&
      node.name.name === "ignoreTypes" &&
      !["true", "all", "yes"].includes(node.value)
    ) {
      fail(span, "hornbeam ignores types, as ProVerif does by default, so it cannot honour this setting");
    } else if (node.kind === "query" || node.kind === "elimtrue" || node.kind === "not") {
      const atom = this.conclusion(node.fact, node, variables);
      const text = this.source.text.slice(node.fact.start, node.fact.end).trim();
      if (node.kind === "query") this.queries.push({ text, atoms: [atom], variables, span });
      if (node.kind === "not") this.underivable.push(atom);
      if (node.kind === "elimtrue") this.clauses.push({ hypotheses: [], conclusions: [atom], variables, span });
    }
  }

  clause(node: ClauseNode): void {
    const variables: string[] = [];
    const span = this.spanOf(node);
    if (!node.conclusion && node.facts.length > 1) fail(span, "these facts need an arrow and a conclusion");
    const premises = node.conclusion ? node.facts : [];
    const hypotheses = premises.map((fact) =>
      node.arrow === "<->" ? this.conclusion(fact, node, variables) : this.symbols.atom(fact, node, variables),
    );
    const conclusion = this.conclusion(node.conclusion ?? node.facts[0], node, variables);
    this.clauses.push({ hypotheses, conclusions: [conclusion], variables, span });
    if (node.arrow !== "<->") return;
    for (const part of hypotheses)
      this.clauses.push({ hypotheses: [conclusion], conclusions: [part], variables, span });
  }

  private conclusion(fact: FactNode, statement: StatementNode, variables: string[]): Term {
    if (!fact.name) fail(this.spanOf(fact), "a disequality may only be a hypothesis");
    return this.symbols.atom(fact, statement, variables);
  }

  private spanOf({ start, end }: StatementNode): Span {
    return { source: this.source, start, end };
  }
}
