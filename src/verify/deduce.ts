import { fail } from "../base/diagnostic.js";
import { makeSource, type Span, spanAt } from "../base/source.js";
import { parse } from "../generated/clauses.js";
import { clauses } from "../lang/clauses/language.js";
import { ClauseReader } from "../lang/clauses/read.js";
import type { TermNode } from "../lang/clauses/syntax.js";
import { TermBuilder } from "../lang/clauses/terms.js";
import { withinLimits } from "../lang/common/limits.js";
import { refusingOverflow, runParser } from "../lang/common/parser.js";
import { showTerm } from "../logic/print.js";
import type { InputClause } from "../logic/problem.js";
import { apply, Signature, type Term } from "../logic/term.js";
import { recipeOf } from "../report/recipe.js";
import { storyLines, storyOf } from "../report/story.js";
import type { Limits } from "../search/core/budget.js";
import type { Input } from "./parse.js";
import { prove } from "./prove.js";

export interface DeduceOptions extends Limits {
  /** Shipped theories, beside `dolev_yao`, which is always used. `xor` is added if a message has a sum. */
  readonly theories?: readonly string[];
  /** More clauses and equations, as the text of a clause file. */
  readonly rules?: { readonly name: string; readonly text: string };
}

export interface Deduction {
  readonly verdict: "derivable" | "secret" | "unknown";
  /** The messages as the recipe names them: `m1` is the first. */
  readonly messages: readonly string[];
  /** The labels of the rules, applied to the messages. Left out if it would be very long. */
  readonly recipe?: string;
  readonly steps: readonly string[];
  readonly reason?: string;
}

/** Whether an intruder who has seen the messages can compute the target. All are ground terms as in clause files. */
export async function deduce(
  target: string,
  messages: readonly string[],
  options: DeduceOptions = {},
): Promise<Deduction> {
  const signature = new Signature();
  const knows = (term: Term): Term => apply(signature.predicate("I", 1), [term]);
  const reader = new ClauseReader(signature);
  const seen = messages.flatMap((text, i) => readTerms(reader, `message ${i + 1}`, text));
  const wanted = readTerms(reader, "target", target);
  const facts = seen.map(({ term, span }, i): InputClause => ({
    hypotheses: [],
    conclusions: [knows(term)],
    label: `m${i + 1}`,
    variables: [],
    span,
  }));

  const hasSum = [...seen, ...wanted].some(({ term }) => term.hasSum);
  for (const name of ["dolev_yao", ...(hasSum ? ["xor"] : []), ...(options.theories ?? [])])
    reader.use({ name, start: 0 }, makeSource("theory", name));
  if (options.rules) reader.read(makeSource(options.rules.name, options.rules.text));
  for (const fact of facts) reader.clauses.add(fact);
  const query = { text: target, atoms: wanted.map(({ term }) => knows(term)), variables: [], span: wanted[0].span };
  const problem = { ...reader.finish(query.span.source, query.atoms), queries: [query] };

  const input: Input = {
    name: "deduce",
    format: "clauses",
    language: clauses,
    model: { problem },
    problem,
    warnings: [],
  };
  const [{ verdict, evidence, reason }] = (await prove(input, options)).queries;
  const shown = seen.map(({ term }) => showTerm(term));
  if (evidence?.kind !== "derivation")
    return { verdict: verdict === "secure" ? "secret" : "unknown", messages: shown, steps: [], reason };
  return {
    verdict: "derivable",
    messages: shown,
    recipe: recipeOf(problem, evidence),
    steps: storyLines(storyOf(problem, 0, evidence, false)),
  };
}

function readTerms({ signature, products }: ClauseReader, name: string, text: string): { term: Term; span: Span }[] {
  const source = makeSource(name, text);
  const span = spanAt(source, 0, source.text.length);
  const builder = new TermBuilder(signature, span, [], products);
  const terms = refusingOverflow(source, () =>
    builder.terms(runParser<TermNode[]>(parse, source, { startRule: "LoneTerms" })),
  );
  if (builder.variables.length > 0)
    fail(span, `${builder.variables[0]} is a variable; a message's names start with a small letter`);
  return terms.map((term) => ({ term: withinLimits(term, span), span }));
}
