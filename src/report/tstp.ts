import { recogniseGroups } from "../algebra/theories/recognition.js";
import type { Span } from "../base/source.js";
import type { Derivation } from "../evidence/derivation.js";
import type { Report } from "../evidence/result.js";
import { type Equation, type InputClause, isEqualityAxiom, type Problem, type Statement } from "../logic/problem.js";
import type { Term } from "../logic/term.js";
import { capitalised } from "./names.js";
import { replay } from "./replay.js";
import type { Subject } from "./subject.js";
import { quoted, type TptpFacts, TptpPrinter } from "./tptp-printer.js";

/** The line that harnesses read. Several queries count as their conjunction. */
export function szsLine(input: Subject, { queries }: Report, tptp?: TptpFacts): string {
  const hasConjecture = tptp !== undefined && tptp.conjectures.length > 0;
  const limit = queries.find(({ verdict }) => verdict !== "attack")?.limit;
  let status = limit ? { time: "Timeout", memory: "MemoryOut", interrupt: "User" }[limit] : "GaveUp";
  if (queries.every(({ verdict }) => verdict === "attack")) status = hasConjecture ? "Theorem" : "Unsatisfiable";
  if (queries.some(({ verdict }) => verdict === "secure"))
    status = hasConjecture ? "CounterSatisfiable" : "Satisfiable";
  return `% SZS status ${status} for ${problemName(input)}`;
}

/** The status line, then each refutation as a TSTP derivation. */
export function toTstp(input: Subject, report: Report, tptp?: TptpFacts): string {
  const lines = [szsLine(input, report, tptp)];
  report.queries.forEach(({ evidence }, query) => {
    if (evidence?.kind !== "derivation") return;
    lines.push(`% SZS output start CNFRefutation for ${problemName(input)}`);
    for (const line of refutation(input.problem, query, evidence, tptp)) lines.push(line);
    lines.push(`% SZS output end CNFRefutation for ${problemName(input)}`);
  });
  return `${lines.join("\n")}\n`;
}

function problemName({ name }: Subject): string {
  return name.replace(/^.*[/\\]|\.[^./\\]*$/g, "").replace(/\s/g, "_");
}

/** Each fact of a case is a clause that also denies the case's assumptions. */
function refutation(problem: Problem, query: number, derivation: Derivation, tptp: TptpFacts | undefined): string[] {
  const printer = new TptpPrinter(
    problem,
    tptp !== undefined,
    tptp?.xor,
    [...(tptp?.formulas.values() ?? [])].map((name) => name.replace(/^'([a-z]\w*)'$/, "$1")),
  );
  const axioms = printer.xorAxioms();
  const lines = axioms.map(([, text]) => text);
  const inference = (rule: string, status: string, parents: readonly string[]): string =>
    `inference(${rule}, [status(${status})], [${[...new Set(parents)].join(", ")}])`;

  const printed = new Set<Span>();
  const sourceOf = ({ span, provenance }: Statement & Partial<InputClause>): string => {
    if (!tptp) return `file(${quoted(span.source.name)})`;
    if (isEqualityAxiom({ provenance })) return "theory(equality)";
    const isConjecture = tptp.conjectures.includes(span);
    const sources = isConjecture && !tptp.areQueries ? tptp.conjectures : [span];
    for (const source of sources.filter((candidate) => !printed.has(candidate))) {
      printed.add(source);
      lines.push(source.source.text.slice(source.start, source.end));
    }
    const names = sources.map((source) => tptp.formulas.get(source)!);
    return inference(isConjecture ? "negate_and_clausify" : "clausify", isConjecture ? "cth" : "esa", names);
  };
  const cited = new Map<Statement, string>();
  const cite = (statement: Statement, role: string, text: () => string): string => {
    if (!cited.has(statement)) {
      const source = sourceOf(statement);
      cited.set(statement, printer.name(`input_${cited.size + 1}`));
      lines.push(`cnf(${cited.get(statement)}, ${role}, ${text()}, ${source}).`);
    }
    return cited.get(statement)!;
  };

  const citeEquation = (equation: Equation): string =>
    cite(equation, "plain", () =>
      [equation.left, equation.right].map((side) => printer.term(side, capitalised(equation.variables))).join(" = "),
    );
  const groups = derivation.modulo && recogniseGroups(problem);
  const laws = groups ? problem.equations.filter((law) => !groups.others.includes(law)).map(citeEquation) : [];
  const plain = (atom: Term): Term => groups?.algebra.withoutPowers(atom) ?? atom;

  const refuted: string[] = [];
  for (const { assume, events } of replay(problem, query, derivation)) {
    const known = new Map<Term, string>();
    const namesOf = (atoms: readonly Term[]): string[] => atoms.flatMap((atom) => known.get(atom) ?? []);
    let name = "";
    for (const event of events) {
      let [parents, fact]: [string[], Term | undefined] = [[], undefined];
      if (event.kind === "rewrite") {
        [parents, fact] = [[citeEquation(problem.equations[event.equation]), ...namesOf([event.from])], event.to];
      } else if (event.kind === "firing") {
        const { clause, isQuery, hypotheses, conclusions, split } = event;
        parents = [
          cite(clause, isQuery ? "negated_conjecture" : "plain", () => printer.clause(clause, clause.variables)),
          ...namesOf(hypotheses),
        ];
        fact = conclusions[split.indexOf(null)];
      }
      const cases =
        event.kind === "lemma"
          ? [event.case]
          : event.kind === "firing"
            ? event.split.filter((entry) => entry !== null)
            : [];
      if (cases.length > 0) parents.push(...cases.map((earlier) => refuted[earlier]), ...known.values());
      name = printer.name(`step_${lines.length + 1}`);
      const rule = event.kind === "rewrite" ? "paramodulation" : "hyperresolution";
      const clause = printer.clause({ hypotheses: assume.map(plain), conclusions: fact ? [plain(fact)] : [] });
      lines.push(
        `cnf(${name}, plain, ${clause}, ${inference(rule, "thm", [...parents, ...laws, ...axioms.map(([axiom]) => axiom)])}).`,
      );
      if (fact) known.set(fact, name);
    }
    refuted.push(name);
  }
  return lines;
}
