/* Syntax to model: resolves names, checks types, and expands `def`s, macros and `letfun`s. */
import type { Source, Span } from "../../../base/source.js";
import type { ProcessModel } from "../../../model/process.js";
import type { ReadOptions, Validated } from "../../common/language.js";
import { undecidabilityWarnings } from "../../common/undecidable.js";
import { withWeakCiphers } from "./ciphers.js";
import { withClock } from "./clock.js";
import { checkCompromise } from "./compromise.js";
import { Declarations } from "./declarations.js";
import { ExpressionReader } from "./expressions.js";
import { Findings } from "./findings.js";
import { Globals, TOP_LEVEL } from "./globals.js";
import { readProcess } from "./processes.js";
import { Questions, secretsIn } from "./questions.js";
import { checkConsistency, checkDeterminism } from "./rules.js";
import { outermost } from "./scope.js";
import { readSettings } from "./settings.js";
import type { DeclarationNode, FileNode, Identifier } from "./syntax.js";
import { warnOfFakeXor, xorNamesOf } from "./xor-names.js";
import { RealXor, type XorNames } from "./xor.js";

export type { FileNode } from "./syntax.js";

interface Draft extends Validated<ProcessModel> {
  /** The functions of two arguments, with their places. */
  readonly binary: ReadonlyMap<string, Span>;
  /** The lists of `public_vars` that its queries have. */
  readonly publications: readonly (readonly string[])[];
}

/** What is xor shows only in a model's equations, and each list of `public_vars` has a model, so a file may be read again. */
export function validateProcess(tree: FileNode, _source: Source, options: ReadOptions): Validated<ProcessModel> {
  const asWritten = readModel(tree, undefined, []);
  const xorNames = xorNamesOf(asWritten.model, options.xor, [...asWritten.binary.keys()]);
  const main = xorNames ? readModel(tree, xorNames, []) : asWritten;
  const [model, ...variants] = [main, ...main.publications.map((names) => readModel(tree, xorNames, names))].map(
    (draft) => withClock(withWeakCiphers(draft.model, options.theories ?? []), options.clock),
  );
  return {
    model: variants.length > 0 ? { ...model, variants } : model,
    warnings: [...main.warnings, ...warnOfFakeXor(model, main.binary)],
  };
}

function readModel(tree: FileNode, xorNames: XorNames | undefined, published: readonly string[]): Draft {
  const findings = new Findings();
  const globals = new Globals(findings, readSettings(tree.declarations, findings));
  for (const { name, span } of tree.declarations.flatMap(namesDeclaredBy).reverse()) globals.ahead.set(name, span);
  const xor = new RealXor(globals, xorNames);
  const hasBuiltInXor = !xorNames && !globals.ahead.has("xor") && tree.applied.has("xor");
  if (hasBuiltInXor) xor.declareBuiltIns();
  const declarations = new Declarations(globals, xor);
  for (const node of tree.declarations) declarations.read(node, TOP_LEVEL);

  const secrets = secretsIn(declarations.questions);
  const walk = new ExpressionReader(globals, declarations.predicates, !findings.hasErrors, published, secrets);
  const process = readProcess(tree.process, outermost(TOP_LEVEL), walk);
  if (tree.equivalence) readProcess(tree.equivalence.other, outermost(TOP_LEVEL), walk);
  if (walk.syncs.length > 0 && walk.lastPhase > 0)
    findings.error(walk.syncs[0].span, "a model cannot have both sync and phase");
  if (globals.settings.compromisesKeys) checkCompromise(process, globals);
  checkDeterminism(declarations.destructors, declarations.equations, globals);
  checkConsistency(declarations.equations, globals);
  const questions = new Questions(walk, process, tree.equivalence?.span ?? walk.choice);
  for (const [node, namespace] of declarations.questions) questions.read(node, namespace);
  questions.checkDefaultPhases();
  findings.raise();

  const { signature, constructors, builtIn, settings } = globals;
  const model: ProcessModel = {
    signature,
    constructors,
    builtIn,
    destructors: declarations.destructors,
    equations: declarations.equations,
    predicates: declarations.predicates.declared,
    clauses: declarations.predicates.clauses,
    process,
    restrictions: [...walk.restrictions.keys()],
    lastPhase: walk.lastPhase,
    queries: questions.queries,
    assumptions: questions.assumptions,
    hints: questions.hints,
    attacker: settings.attacker,
    ignoresTypes: settings.ignoresTypes,
    compromiseChannel: settings.compromisesKeys ? globals.publicChannel() : undefined,
    xor: hasBuiltInXor
      ? { name: "xor", zero: "zero" }
      : xorNames && { name: xorNames.sums[0], zero: xorNames.zeros[0] ?? "0" },
  };
  return {
    model,
    warnings: [...undecidabilityWarnings(model), ...findings.warnings],
    binary: xor.candidates,
    publications: [...questions.publications.values()],
  };
}

function namesDeclaredBy(node: DeclarationNode): readonly Identifier[] {
  if (node.kind === "set" || node.kind === "def") return [];
  if (node.kind === "expand") return node.args;
  if (node.kind === "reduc") {
    const { body } = node.rules[0];
    const head = body.kind === "infix" && body.left.kind === "name" ? [body.left.name] : [];
    return node.declared ? [node.declared.name] : head;
  }
  return "names" in node ? node.names : "name" in node ? [node.name] : [];
}
