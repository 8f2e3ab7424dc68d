/* The ways to take a goal's last step. */
import type { Exponentiation } from "../../algebra/theories/exponentiation.js";
import type { Group } from "../../algebra/theories/group.js";
import type { TermPair } from "../../algebra/xor-unification.js";
import { type Term, variable } from "../../logic/term.js";
import type { Choice, Situation } from "./choice.js";
import { outsideFragment } from "./fragment.js";
import { factorChoices, rootChoices } from "./products.js";
import type { Source } from "./sources.js";

export function* choicesFor(situation: Situation): Generator<Choice> {
  const { intruder, goal, knowledge, sources, miss } = situation;
  const { algebra, groups } = intruder;
  const { term, not, product, ancestors = [] } = goal;
  const subgoals = (terms: readonly Term[]): Choice["goals"] => terms.map((part) => ({ term: part }));
  const asProduct = (group: Group): Choice => ({
    goals: [{ term, ancestors, product: { group, wasAtom: !group.interprets(term.symbol), factors: [], covered: [] } }],
  });
  if (!product && not !== "compose" && intruder.isTransparent(term))
    return yield { goals: term.args.map((arg) => ({ term: arg, ancestors })) };
  const reason = outsideFragment(situation);
  if (reason) miss(reason);
  if (product) return yield* factorChoices(situation, product);

  const theory = algebra.theoryOf(term.symbol);
  const ownGroup = groups.find((group) => group === theory);
  const roots = ownGroup && rootChoices(situation, ownGroup);
  if (roots) return yield* roots;

  if (not !== "compose" && !ownGroup && intruder.builds(term.symbol)) yield { goals: subgoals(term.args) };
  for (const homomorphism of ownGroup ? intruder.homomorphisms : []) {
    const preimage = homomorphism.preimageOf(term);
    if (preimage) yield { goals: subgoals([preimage]) };
    if (preimage && ownGroup !== not)
      for (const each of intruder.exponentiations) if (each.link) yield* powerChoices(situation, each);
  }
  // A product that is had in another way is a source of the product's own rules, and so is a power of those for powers.
  if (ownGroup && ownGroup !== not) return yield asProduct(ownGroup);
  const isRaised = not !== "raise" && intruder.exponentiations.some((each) => each === theory);
  for (const source of isRaised || ownGroup ? [] : sources) {
    const isUsedElsewhere = [...groups, ...intruder.exponentiations].some((each) =>
      each.interprets(source.term.symbol),
    );
    if (isUsedElsewhere || !algebra.mayUnify(source.term, term)) continue;
    if (!source.isBound || knowledge.derive(source.term)) yield { goals: [], equations: [[source.term, term]], source };
  }
  for (const group of isRaised ? [] : groups) {
    const isFactor = (source: Source): boolean =>
      group.interprets(source.term.symbol) &&
      [...group.vectorOf(source.term).keys()].some((atom) => atom.variable < 0 && algebra.mayUnify(atom, term));
    if (group !== not && sources.some(isFactor)) yield asProduct(group);
  }
  for (const exponentiation of not === "raise" ? [] : intruder.exponentiations)
    yield* powerChoices(situation, exponentiation);
}

/** The goal as a known power raised further. Raising its own base is a case of composing it. */
function* powerChoices(
  { intruder, goal, knowledge, sources, unused }: Situation,
  exponentiation: Exponentiation,
): Generator<Choice> {
  const { algebra } = intruder;
  const { group } = exponentiation;
  const [base, exponent] = exponentiation.split(goal.term);
  const baseOf = ({ term }: Source): Term => exponentiation.split(term)[0];
  const isNews = ({ term }: Source): boolean => !exponentiation.split(term).every((part) => knowledge.derive(part));
  const powers = sources.filter((source) => baseOf(source) !== source.term && isNews(source));
  // The intruder can send a power of an unknown base only if it has been sent one.
  const mayBeSent =
    exponent !== group.unit ||
    powers.some((source) => baseOf(source).variable < 0 && algebra.mayUnify(baseOf(source), base));

  for (const source of powers) {
    if (!algebra.mayUnify(baseOf(source), base) || (baseOf(source).variable >= 0 && !mayBeSent)) continue;
    const rest = variable(Math.max(unused, source.unused));
    const goals = [
      ...(source.isBound ? [{ term: source.term, not: "raise" as const, ancestors: goal.ancestors ?? [] }] : []),
      { term: rest },
    ];
    yield {
      goals,
      equations: [[exponentiation.raise(source.term, rest), goal.term]],
      source,
      unused: rest.variable + 1,
    };
  }
  if (base.variable < 0) return;
  // The variable may be a power that the intruder could not have raised itself, and that the goal's exponent undoes.
  // Which source that power comes from is left to the variable's own goal, so no source's equations are imposed here.
  const total = variable(unused);
  for (const other of new Set(powers.map(baseOf))) {
    if (other === base) continue;
    const equations: TermPair[] = [[exponentiation.raise(other, total), goal.term]];
    yield { goals: [{ term: other, not: "raise" }, { term: total }], equations, unused: unused + 1 };
  }
}
