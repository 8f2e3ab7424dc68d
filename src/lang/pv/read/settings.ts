/* A setting is honoured, or cannot change a verdict, or makes every query unchecked. None is passed over unknown. */
import { suggestion } from "../../../base/wording.js";
import type { Findings } from "./findings.js";
import type { DeclarationNode } from "./syntax.js";

export interface Settings {
  readonly attacker: "active" | "passive";
  readonly ignoresTypes: boolean;
  /** Whether every input and `get` counts as marked `[precise]`. */
  readonly isPrecise: boolean;
  /** Whether compromised sessions run before those that the queries are about. */
  readonly compromisesKeys: boolean;
}

const HONOURED = new Map([
  ["attacker", ["active", "passive"]],
  ["ignoreTypes", ["true", "all", "false", "none", "attacker"]],
  ["preciseActions", ["true", "false", "trueWithoutArgsInNames"]],
  ["keyCompromise", ["none", "strict"]],
]);

/** These change the meaning of a model, and only this value, ProVerif's default, is supported. */
const FIXED = new Map([
  ["privateCommOnPublicTerms", "true"],
  ["conclBeforePremise", "true"],
]);

/** These steer ProVerif's search or its display, or concern equivalence. */
const HARMLESS = `abbreviateClauses abbreviateDerivation allowDiffPatterns cleanupThreshold color displayDerivation
  eqInNames expandIfTermsToTerms expandSimplifyIfCst explainDerivation featureDepth featureEvents featureFuns featureNames
  featurePredicates featureTables featureWidth inductionLemmas inductionQueries interactiveMode interactiveSwapping
  maxDepth maxHyp movelet movenew nounifIgnoreAFewTimes nounifIgnoreNtimes preciseLetExpand predicatesImplementable
  proveLemmaOnly reconstructDerivation reconstructTrace redundancyElim redundantHypElim rejectChoiceTrueFalse
  rejectNoSimplif removeEventsForLemma removeUselessClausesBeforeDisplay saturationApplication selFun simpEqAll
  simplifyDerivation simplifyProcess stopTerm swapping symbOrder traceBacktracking traceDisplay unifyDerivation
  verboseBase verboseClauses verboseCompleted verboseDestructors verboseEq verboseGoalReachable verboseLemmas
  verboseRedundant verboseRules verboseStatistics verboseTerm verificationApplication`;

const SYNONYMS = new Map([
  ["yes", "true"],
  ["no", "false"],
]);

/** A setting holds for the whole file, wherever it stands, and the last one counts. */
export function readSettings(nodes: readonly DeclarationNode[], findings: Findings): Settings {
  const values = new Map<string, string>();
  const last = new Map(nodes.flatMap((node) => (node.kind === "set" ? [[node.name.name, node] as const] : [])));
  for (const [name, { value, span }] of last) {
    const [allowed, harmless] = [HONOURED.get(name), HARMLESS.split(/\s+/)];
    const meant = SYNONYMS.get(value.name) ?? value.name;
    if (name === "keyCompromise" && meant === "approx") findings.unsupported(span, `the setting ${name} = ${meant}`);
    else if (allowed?.includes(meant)) values.set(name, meant);
    else if (allowed) findings.error(value.span, `${name} cannot be ${value.name}${suggestion(value.name, allowed)}`);
    else if (FIXED.has(name)) {
      if (FIXED.get(name) !== meant) findings.unsupported(span, `the setting ${name} = ${value.name}`);
    } else if (!harmless.includes(name)) {
      const hint = suggestion(name, [...HONOURED.keys(), ...FIXED.keys(), ...harmless]);
      if (hint) findings.error(span, `there is no setting ${name}${hint}`);
      else findings.unsupported(span, `the setting ${name}`);
    }
  }
  return {
    attacker: values.get("attacker") === "passive" ? "passive" : "active",
    ignoresTypes: ["true", "all"].includes(values.get("ignoreTypes") ?? "true"),
    isPrecise: (values.get("preciseActions") ?? "false") !== "false",
    compromisesKeys: values.get("keyCompromise") === "strict",
  };
}
