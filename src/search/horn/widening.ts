/*
 * A loop that adds the same events on each turn, as a key that is renewed again and again, never ends: no clause
 * subsumes the next. Dropping hypotheses is sound, and a derivation still has the events that a clause forgot.
 */
import type { Draft } from "./clause.js";
import type { Context } from "./context.js";
import { Role } from "./vocabulary.js";

/** More events of one shape than this, in one clause, are taken for the mark of a loop. */
const MAX_ALIKE = 3;

export function pilesUpEvents(context: Context, clause: Draft): boolean {
  if (clause.hypotheses.length <= MAX_ALIKE) return false;
  const shapes = eventsOf(context, clause).map((atom) => context.terms.shape(atom));
  return shapes.some((shape) => shapes.filter((other) => other === shape).length > MAX_ALIKE);
}

/** Takes the events that are most closely tied to the conclusion, until a shape comes again, and drops the rest. */
export function withoutDistantEvents(context: Context, clause: Draft): Draft {
  const { terms } = context;
  const reached = new Set(terms.variablesOf([clause.conclusion]));
  const distant = new Map(eventsOf(context, clause).map((atom) => [atom, terms.variablesOf([atom])]));
  const distance = (atom: number): number => {
    const variables = distant.get(atom)!;
    return variables.filter((index) => !reached.has(index)).length / (variables.length + 1);
  };
  const shapes = new Set<number>();
  while (distant.size > 0) {
    const nearest = [...distant.keys()].reduce((best, atom) => (distance(atom) < distance(best) ? atom : best));
    if (shapes.has(terms.shape(nearest)) && distance(nearest) > 0) break;
    shapes.add(terms.shape(nearest));
    for (const index of distant.get(nearest)!) reached.add(index);
    distant.delete(nearest);
  }
  return { ...clause, hypotheses: clause.hypotheses.filter((atom) => !distant.has(atom)) };
}

function eventsOf({ terms, vocabulary }: Context, { hypotheses }: Draft): number[] {
  return hypotheses.filter((atom) => vocabulary.roleOf(atom) === Role.Blocking && !terms.isFlat(atom));
}
