import { showEquation } from "../../algebra/equations/notes.js";
import { Homomorphism } from "../../algebra/theories/homomorphism.js";
import { recogniseGroups, StatedLaws } from "../../algebra/theories/recognition.js";
import { type Diagnostic, diagnostic } from "../../base/diagnostic.js";
import type { Equation, Problem } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Term } from "../../logic/term.js";

/** Warns of the two combinations of laws under which no procedure can always answer. */
export function undecidabilityWarnings(given: Pick<Problem, "signature" | "equations">): Diagnostic[] {
  const groups = recogniseGroups(given)?.algebra.groups.filter(({ modulus }) => modulus === 0n) ?? [];
  if (groups.length === 0) return [];
  const laws = new StatedLaws(given.equations);
  const warnings: Diagnostic[] = [];
  const warn = ({ span }: Equation, message: string): unknown =>
    warnings.push(diagnostic("warning", span, `${message}, so a query may stay unknown`, "undecidable"));

  for (const symbol of laws.heads(1)) {
    for (const group of groups) {
      const law = laws.find(new Homomorphism(symbol, group, group).laws[0]);
      if (!law) continue;
      const cause = `${showEquation(law)} makes ${symbol.name} a homomorphism from a group to itself`;
      warn(law, `${cause}; secrecy is then undecidable even for a bounded number of sessions (Delaune)`);
    }
  }
  const [x, y, z] = variablesFrom(0, 3);
  for (const symbol of laws.heads(2)) {
    const exp = (base: Term, exponent: Term): Term => apply(symbol, [base, exponent]);
    const [multiplies] = groups.flatMap(
      ({ times }) => laws.find([exp(exp(x, y), z), exp(x, apply(times, [y, z]))]) ?? [],
    );
    const [distributes] = groups.flatMap(
      ({ times }) => laws.find([exp(apply(times, [x, y]), z), apply(times, [exp(x, z), exp(y, z)])]) ?? [],
    );
    if (!multiplies || !distributes) continue;
    const cause = `${showEquation(distributes)} together with ${showEquation(multiplies)}`;
    warn(distributes, `${cause} makes unification undecidable (Kapur, Narendran and Wang)`);
  }
  return warnings;
}
