/* Queries, lemmas, assumptions and hints, which are read last: they may name anything in the file. */
import type { Span } from "../../../base/source.js";
import { suggestion } from "../../../base/wording.js";
import type {
  Conclusion,
  Correspondence,
  Hint,
  ProcessAssumption,
  ProcessQuery,
} from "../../../model/process-query.js";
import type { Binder, Process } from "../../../model/process.js";
import { allowingCompromised, obstacleIn } from "./compromise.js";
import type { Expansion } from "./expansion.js";
import { FormulaReader } from "./formulas.js";
import type { Namespace } from "./globals.js";
import { skippableBinders } from "./parameters.js";
import { NO_BINDINGS } from "./statement.js";
import type { ClaimNode, Identifier, QuestionNode } from "./syntax.js";

const NO_EQUIVALENCE = "equivalence is not analysed";
/** Of a query that is about another of the file's models. It is shown only if that model does not take the query. */
const ELSEWHERE = "public_vars in a model with axioms or restrictions is not supported";

export class Questions {
  readonly assumptions: ProcessAssumption[] = [];
  readonly hints: Hint[] = [];
  /** The lists of `public_vars`, each once. */
  readonly publications = new Map<string, readonly string[]>();
  /** Whether an axiom or a restriction might be meant for a query with `public_vars`. */
  private assumes = false;
  private skippable: ReadonlySet<Binder> | undefined;
  private readonly asked: Record<"query" | "lemma" | "noninterf" | "weaksecret", ProcessQuery[]> = {
    query: [],
    lemma: [],
    noninterf: [],
    weaksecret: [],
  };

  /** `equivalence` is where the file first asks for one, by that word or by `choice`. */
  constructor(
    private readonly walk: Expansion,
    private readonly process: Process,
    private readonly equivalence: Span | undefined,
  ) {}

  get queries(): ProcessQuery[] {
    const { equivalence } = this;
    const { published, globals } = this.walk;
    let reason = equivalence ? `the model is a pair of processes, and ${NO_EQUIVALENCE}` : globals.findings.obstacle;
    if (published.length > 0 && this.assumes) reason ??= ELSEWHERE;
    const queries = Object.values(this.asked)
      .flat()
      .map((query) =>
        reason && (query.kind !== "unchecked" || query.reason === ELSEWHERE) ? unchecked(query, reason) : query,
      );
    if (equivalence)
      queries.push(unchecked({ text: "equivalence", span: equivalence, isLemma: false }, NO_EQUIVALENCE));
    return queries;
  }

  read(node: QuestionNode, namespace: Namespace): void {
    const { span } = node;
    if ("claims" in node) {
      for (const claim of node.claims) this.claim(node, claim, namespace);
      return;
    }
    const reader = new FormulaReader(this.walk, namespace, node.variables, true);
    if ("terms" in node) {
      for (const term of node.terms) reader.term(term, NO_BINDINGS);
      const text = textOf(span).replace(/ ?\.$/, "");
      this.asked[node.kind].push(unchecked({ text, span, isLemma: false }, `${node.kind} is not analysed`));
      return;
    }
    const fact = reader.fact(node.fact, NO_BINDINGS);
    const { variables, names, wildcards, unsupported } = reader;
    if (!unsupported)
      this.hints.push({ kind: node.kind, fact, variables, names, wildcards, weight: node.weight, span });
  }

  /**
   * `mess` without a phase means the last. ProVerif counts the phases that statements name, and not those in branches
   * that it simplifies away. Knowledge and entries stay from phase to phase, so only for `mess` does that matter.
   */
  checkDefaultPhases(): void {
    const { messWithoutPhase, lastPhase, lastNamedPhase, globals } = this.walk;
    const meaning = `this is about phase ${lastPhase} alone, or an earlier one in ProVerif if no branch can enter it`;
    for (const span of new Set(messWithoutPhase)) {
      if (lastNamedPhase > lastPhase)
        globals.findings.unsupported(span, "mess without a phase, where a statement names one that the process lacks,");
      else if (lastPhase > 0 && !globals.settings.compromisesKeys)
        globals.findings.warn(span, `${meaning}; write the phase after it`, "phase");
    }
  }

  private claim(node: QuestionNode & { readonly claims: unknown }, claim: ClaimNode, namespace: Namespace): void {
    const { globals } = this.walk;
    const { span } = claim;
    if (claim.kind === "putbegin") {
      for (const event of claim.events) globals.find(event, namespace, ["event"]);
      return;
    }
    const head = { text: textOf(span), span, isLemma: node.kind === "lemma" };
    const publicBinders = claim.publicNames.flatMap((name) => this.binders(name, namespace));
    const isUnsendable = publicBinders.some((binder) => this.walk.boundInTerms.has(binder));
    let unsupported = isUnsendable ? "public_vars with a letfun's parameter" : undefined;
    const named = claim.kind === "secret" ? [claim.name, ...claim.publicNames] : claim.publicNames;
    const inTerm = named.find(({ name }) => this.walk.namesInTerms.has(namespace(name)));
    if (inTerm) unsupported = `a query about ${inTerm.name}, which is also bound inside a term,`;
    const { compromisesKeys } = globals.settings;
    if (compromisesKeys && claim.publicNames.length > 0) unsupported = "with keyCompromise, public_vars";
    let query: ProcessQuery;
    if (claim.kind === "secret") {
      if (node.kind !== "query") return globals.findings.error(span, "secret can stand only in a query");
      for (const { name, span: at } of claim.options) {
        if (/^(?:pv_)?real_or_random$/.test(name)) unsupported = name;
        else if (!/^(?:pv_)?reachability$|^cv_/.test(name) && !QUERY_OPTIONS.test(name))
          globals.findings.error(
            at,
            `secret has no option ${name}${suggestion(name, ["reachability", "real_or_random"])}`,
          );
      }
      if (compromisesKeys) unsupported ??= "with keyCompromise, secret";
      const binders = this.binders(claim.name, namespace);
      if (binders.some((binder) => this.isSkippable(binder)))
        unsupported ??= `a query about ${claim.name.name}, a letfun's parameter that a branch or a failure may leave without a value,`;
      query = { ...head, variables: [], kind: "secret", binders };
    } else {
      const reader = new FormulaReader(this.walk, namespace, node.variables, false);
      const statement = { ...reader.correspondence(claim.formula), variables: reader.variables };
      unsupported ??= claim.isForOthers ? "a lemma for other queries" : reader.unsupported;
      if (node.kind === "axiom" || node.kind === "restriction") {
        if (compromisesKeys) unsupported ??= "keyCompromise";
        this.assumes = true;
        if (publicBinders.length > 0)
          return globals.findings.error(span, "an assumption takes for { public_vars ... }");
        // Those `for` other queries concern only queries that are unchecked.
        if (claim.isForOthers || this.equivalence) return;
        const looksAhead = (node.kind === "restriction" && mayLookAhead(statement, node.options)) || undefined;
        if (unsupported) globals.findings.unsupported(span, `in an assumption, ${unsupported}`);
        else this.assumptions.push({ ...statement, kind: node.kind, text: head.text, span, looksAhead });
        return;
      }
      query = { ...head, ...statement, kind: "correspondence" };
      if (compromisesKeys) {
        const obstacle = obstacleIn(statement);
        if (obstacle) unsupported ??= `with keyCompromise, ${obstacle}`;
        query = { ...query, conclusion: allowingCompromised(statement.conclusion, this.walk.compromisedEvents) };
      }
    }
    const list = this.asked[head.isLemma ? "lemma" : "query"];
    const names = [...new Set(claim.publicNames.map(({ name }) => namespace(name)))].sort();
    if (names.length > 0 && !unsupported) this.publications.set(names.join(), names);
    if (unsupported) list.push(unchecked(head, `${unsupported} is not supported`));
    else if (names.join() === this.walk.published.join()) list.push(query);
    else list.push(unchecked(head, ELSEWHERE));
  }

  private isSkippable(binder: Binder): boolean {
    if (!this.walk.boundInTerms.has(binder)) return false;
    this.skippable ??= skippableBinders(this.process);
    return this.skippable.has(binder);
  }

  private binders({ name, span }: Identifier, namespace: Namespace): readonly Binder[] {
    const { bindersNamed, globals, followsCalls } = this.walk;
    const binders = bindersNamed.get(namespace(name));
    if (binders || !followsCalls) return binders ?? [];
    const isFree = globals.get(namespace(name))?.kind === "constructor";
    const hint = isFree ? `; for a free name, ask attacker(${name})` : suggestion(name, bindersNamed.keys());
    return globals.findings.error(span, `no new, let, input or get of the process binds ${name}${hint}`) ?? [];
  }
}

/** The variables that the queries `secret` name, by their names in the whole file. */
export function secretsIn(questions: readonly (readonly [QuestionNode, Namespace])[]): string[] {
  return questions.flatMap(([node, namespace]) =>
    ("claims" in node ? node.claims : []).flatMap((claim) =>
      claim.kind === "secret" ? namespace(claim.name.name) : [],
    ),
  );
}

/** The options of the whole declaration, which may follow its last query. They steer ProVerif's search. */
const QUERY_OPTIONS = /^(?:induction|noInduction|proveAll|(?:none|discard|instantiate|full)(?:Sat|Verif))$/;

/**
 * Only ProVerif 2.05 takes a restriction with times or with `noOrderOnConcl`. There a fact of the conclusion may come
 * after the premises, unless a comparison or the option `conclBeforePremise` says otherwise.
 */
function mayLookAhead({ premises, conclusion, types }: Correspondence, options: readonly Identifier[]): boolean {
  const has = (option: string): boolean => options.some(({ name }) => name === option);
  const hasLateFact = (part: Conclusion, early: readonly number[]): boolean => {
    if (part.kind === "nested") return hasLateFact(part.premise, early);
    if (!("parts" in part))
      return (part.kind === "event" || "phase" in part) && !early.some((time) => time === part.time);
    const bounded = (part.kind === "and" ? part.parts : []).flatMap((fact) => {
      if (fact.kind !== "times" || fact.relation === "<>") return [];
      if (early.includes(fact.right)) return fact.left;
      return fact.relation === "=" && early.includes(fact.left) ? fact.right : [];
    });
    return part.parts.some((inner) => hasLateFact(inner, [...early, ...bounded]));
  };
  const times = premises.flatMap(({ time }) => time ?? []);
  const isUnordered = has("noOrderOnConcl") || (types.includes("time") && !has("conclBeforePremise"));
  return isUnordered && hasLateFact(conclusion, times);
}

function unchecked(
  { text, span, isLemma }: Pick<ProcessQuery, "text" | "span" | "isLemma">,
  reason: string,
): ProcessQuery {
  return { kind: "unchecked", reason, text, span, isLemma, variables: [] };
}

/** On one line, without comments. */
function textOf({ source, start, end }: Span): string {
  let depth = 0;
  const parts = source.text.slice(start, end).split(/(\(\*|\*\))/);
  const kept = parts.map((part) => {
    if (part === "(*") depth++;
    const shown = depth > 0 ? " " : part;
    if (part === "*)") depth--;
    return shown;
  });
  return kept.join("").replace(/\s+/g, " ").trim();
}
