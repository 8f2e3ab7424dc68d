/*
 * Where the choices for a goal's last step lose no solution; docs/groups.md has the argument. What it needs is that the
 * values of the variables cannot change which atoms cancel in a product, nor hide a product in the base of a power.
 */
import { Exponentiation } from "../../algebra/theories/exponentiation.js";
import { subterms } from "../../logic/subterms.js";
import type { Term } from "../../logic/term.js";
import type { Situation } from "./choice.js";

/** Why the situation is outside the fragment, if it is. */
export function outsideFragment(situation: Situation): string | undefined {
  const { intruder, goal, sources } = situation;
  const { algebra, openings, groups, exponentiations, homomorphisms } = intruder;
  const isFree = (term: Term): boolean => term.variable >= 0 || algebra.isRigid(term);
  if (![...subterms(openings.flatMap(({ message, keys }) => [message, ...keys]))].every(isFree))
    return "a destructor's rule has a product or a power";

  // No operation takes an image apart, so without products and powers to undo, none gives a new term with a free head.
  const isImage = (term: Term): boolean => term.ground && homomorphisms.some(({ symbol }) => symbol === term.symbol);
  if (!goal.product && isFree(goal.term) && sources.every(({ term }) => isFree(term) || isImage(term)))
    return undefined;

  if (homomorphisms.length > 0) return "an open message meets a homomorphism";
  const isPublic = ({ symbol }: Term): boolean =>
    [...groups, ...exponentiations].some((theory) => theory.interprets(symbol));
  if (![...subterms([goal, ...sources].map(({ term }) => term))].every((part) => isFree(part) || isPublic(part)))
    return "an open message meets a private operation of a group";
  if (groups.length > 1 || exponentiations.length > 1) return "an open message meets several groups or kinds of power";
  return outsideOneGroup(situation);
}

function outsideOneGroup({ intruder, goal, knowledge, sources, solved }: Situation): string | undefined {
  const { algebra } = intruder;
  const [group] = intruder.groups;
  const isPower = (term: Term): boolean => algebra.theoryOf(term.symbol) instanceof Exponentiation;
  const unknownFactors = (term: Term): Term[] =>
    [...group.vectorOf(term).keys()].filter((atom) => !knowledge.derive(atom));
  const terms = sources.map(({ term }) => term);

  const sent = terms.filter(({ symbol }) => group.interprets(symbol)).flatMap(unknownFactors);
  const wanted = goal.product || group.interprets(goal.term.symbol) ? unknownFactors(goal.term) : [];
  if (![...sent, ...wanted].every(({ ground }) => ground))
    return "a product has a factor that depends on an input and that the attacker does not know";
  if (sent.some(isPower)) return "a product that is sent has a power among its factors";

  const isPlainBase = (base: Term): boolean => algebra.isRigid(base) || solved.includes(base);
  if (![goal.term, ...terms].filter(isPower).every(({ args: [base] }) => isPlainBase(base)))
    return "the base of a power is a product, or a value that the attacker need not know";
  return undefined;
}
