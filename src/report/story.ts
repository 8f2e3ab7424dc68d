import { counted, listed } from "../base/wording.js";
import type { Derivation } from "../evidence/derivation.js";
import { stepCount, traceOf } from "../evidence/trace.js";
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
  readonly steps: readonly { readonly beat: ProofStep; readonly cause: string; readonly effect: string }[];
  readonly omitted: number;
  readonly remarks: readonly string[];
  readonly definitions: readonly string[];
}

export function storyOf(problem: Problem, query: number, derivation: Derivation, verbose: boolean): Story {
  const trace = verbose || stepCount(derivation) <= MAX_STEPS_OUTLINED ? undefined : traceOf(derivation);
  const beats = trace
    ? endsOf(problem, query, trace, STEPS_AT_EACH_END)
    : new Outline(problem, query, derivation, verbose).beats;
  const isCut = !verbose && beats.length > MAX_STEPS_SHOWN;
  const shown = isCut ? [...beats.slice(0, STEPS_AT_EACH_END), ...beats.slice(-STEPS_AT_EACH_END)] : beats;
  const message = (atom: Term): Term =>
    KNOWLEDGE.has(atom.symbol.name) && atom.args.length === 1 ? atom.args[0] : atom;
  const abbreviations = new Abbreviations(shown.flatMap(({ gives }) => gives.map(message)));
  const show = (term: Term): string => abbreviations.show(message(term));

  const steps = shown.map((beat) => {
    const { kind, firing, gives, equals } = beat;
    const uses = listed(beat.uses);
    const facts = gives.map(show).join(" or ") + (equals ? ` = ${show(equals)}` : "");
    if (kind === "case") return { beat, cause: "suppose", effect: facts };
    if (kind === "remaining") return { beat, cause: `so ${uses} leaves`, effect: facts };
    if (kind === "routine") return { beat, cause: `from the fields of ${uses} comes`, effect: facts };
    if (kind === "repeat") return { beat, cause: "a contradiction,", effect: `as in ${uses}` };
    if (kind === "rewrite") return { beat, cause: `by the equations ${uses} is`, effect: facts };
    if (kind === "sum")
      return { beat, cause: `xor of ${uses}${beat.uses.length === 1 ? " with itself" : ""} gives`, effect: facts };
    const { clause, values, isQuery, hypotheses } = firing!;
    if (isQuery)
      return {
        beat,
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
      return { beat, cause: `by ${rule} the intruder knows`, effect: facts };
    }
    // What a protocol step receives is spelt out where the intruder had to put it together.
    const isAssembled = isTelling && hypotheses.length === 1 && beat.uses.length > 1;
    const input = isAssembled ? ` on ${show(hypotheses[0])}, made of ${uses},` : uses && ` on ${uses}`;
    return { beat, cause: `${rule}${input} gives`, effect: facts || "a contradiction" };
  });
  const ignoresQuery = problem.queries[query].atoms !== null && !beats.some(({ firing }) => firing?.isQuery);
  const remarks = ignoresQuery ? ["The clauses contradict each other, so every query has this attack."] : [];
  return { steps, remarks, omitted: beats.at(-1)!.number - shown.length, definitions: abbreviations.definitions() };
}

export function storyLines(
  { steps, omitted, definitions, remarks }: Story,
  emphasise = (text: string): string => text,
): string[] {
  const width = String(steps.at(-1)!.beat.number).length;
  const lines = steps.map(
    ({ beat, cause, effect }) =>
      `${String(beat.number).padStart(width)}. ${"  ".repeat(beat.depth)}${cause} ${emphasise(effect)}`,
  );
  if (omitted > 0) lines.splice(STEPS_AT_EACH_END, 0, `... ${counted(omitted, "more step")}; --verbose shows them`);
  return [...lines, ...definitions.map((line, i) => `${i === 0 ? "where" : "     "} ${line}`), ...remarks];
}
