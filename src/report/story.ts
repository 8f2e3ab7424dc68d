import { counted, listed } from "../base/wording.js";
import { type Derivation, stepCount } from "../evidence/derivation.js";
import { atomsOf, nameOfStatement, type Problem } from "../logic/problem.js";
import { isSchematic } from "../logic/subterms.js";
import type { Term } from "../logic/term.js";
import { Abbreviations } from "./abbreviations.js";
import { endsOf } from "./ends.js";
import { Outline, type ProofStep } from "./outline.js";

/** The usual names for what the intruder knows. Facts about it are told as plain messages. */
const KNOWLEDGE = new Set(["I", "c", "attacker", "intruder", "iknows", "knows"]);
/** Working out every step of a longer attack takes far longer than finding it. */
export const MAX_STEPS_OUTLINED = 5000;
const MAX_STEPS_SHOWN = 120;
const STEPS_AT_EACH_END = 15;

export interface Story {
  /** A long story lacks its middle, unless it is verbose. */
  readonly steps: readonly { readonly step: ProofStep; readonly cause: string; readonly effect: string }[];
  readonly omitted: number;
  readonly remarks: readonly string[];
  readonly definitions: readonly string[];
}

export function storyOf(problem: Problem, query: number, derivation: Derivation, verbose: boolean): Story {
  const isLong =
    !verbose &&
    stepCount(derivation) > MAX_STEPS_OUTLINED &&
    derivation.cases.length === 1 &&
    problem.equations.length === 0;
  const outlined = isLong
    ? endsOf(problem, query, derivation, STEPS_AT_EACH_END)
    : new Outline(problem, query, derivation, verbose).steps;
  const isCut = !verbose && outlined.length > MAX_STEPS_SHOWN;
  const shown = isCut ? [...outlined.slice(0, STEPS_AT_EACH_END), ...outlined.slice(-STEPS_AT_EACH_END)] : outlined;
  const message = (atom: Term): Term =>
    KNOWLEDGE.has(atom.symbol.name) && atom.args.length === 1 ? atom.args[0] : atom;
  const abbreviations = new Abbreviations(shown.flatMap(({ gives }) => gives.map(message)));
  const show = (term: Term): string => abbreviations.show(message(term));

  const steps = shown.map((step) => {
    const { kind, firing, gives, equals } = step;
    const uses = listed(step.uses);
    const facts = gives.map(show).join(" or ") + (equals ? ` = ${show(equals)}` : "");
    if (kind === "case") return { step, cause: "suppose", effect: facts };
    if (kind === "remaining") return { step, cause: `so ${uses} leaves`, effect: facts };
    if (kind === "routine") return { step, cause: `from the fields of ${uses} comes`, effect: facts };
    if (kind === "repeat") return { step, cause: "a contradiction,", effect: `as in ${uses}` };
    if (kind === "rewrite") return { step, cause: `by the equations ${uses} is`, effect: facts };
    if (kind === "sum")
      return { step, cause: `xor of ${uses}${step.uses.length === 1 ? " with itself" : ""} gives`, effect: facts };
    const { clause, values, isQuery, hypotheses } = firing!;
    if (isQuery)
      return {
        step,
        cause: `by ${uses} the query holds:`,
        effect: hypotheses.map((atom) => abbreviations.show(atom)).join(", "),
      };
    // The values of an intruder's rule can be read off its premises; those of a protocol step tell what was sent.
    const isTelling = verbose || clause.choices?.length || !atomsOf(clause).every(isSchematic);
    const own = isTelling ? values.map((value, i) => ({ name: clause.variables[i], value })) : [];
    const bindings = [...(clause.choices ?? []), ...own].map(
      ({ name, value }) => `${name} = ${abbreviations.show(value)}`,
    );
    const rule = nameOfStatement(clause) + (bindings.length > 0 ? ` [${bindings.join(", ")}]` : "");
    if (hypotheses.length === 0 && !clause.label && gives.length === 1 && message(gives[0]) !== gives[0]) {
      return { step, cause: `by ${rule} the intruder knows`, effect: facts };
    }
    // What a protocol step receives is spelt out where the intruder had to put it together.
    const isAssembled = isTelling && hypotheses.length === 1 && step.uses.length > 1;
    const input = isAssembled ? ` on ${show(hypotheses[0])}, made of ${uses},` : uses && ` on ${uses}`;
    return { step, cause: `${rule}${input} gives`, effect: facts || "a contradiction" };
  });
  const ignoresQuery = problem.queries[query].atoms !== null && !outlined.some(({ firing }) => firing?.isQuery);
  const remarks = ignoresQuery ? ["The clauses contradict each other, so every query has this attack."] : [];
  return { steps, remarks, omitted: outlined.at(-1)!.number - shown.length, definitions: abbreviations.definitions() };
}

export function storyLines(
  { steps, omitted, definitions, remarks }: Story,
  emphasise = (text: string): string => text,
): string[] {
  const width = String(steps.at(-1)!.step.number).length;
  const lines = steps.map(
    ({ step, cause, effect }) =>
      `${String(step.number).padStart(width)}. ${"  ".repeat(step.depth)}${cause} ${emphasise(effect)}`,
  );
  if (omitted > 0) lines.splice(STEPS_AT_EACH_END, 0, `... ${counted(omitted, "more step")}; --verbose shows them`);
  return [...lines, ...definitions.map((line, i) => `${i === 0 ? "where" : "     "} ${line}`), ...remarks];
}
