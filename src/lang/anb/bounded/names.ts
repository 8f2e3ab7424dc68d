/* Names for what a solution leaves open. Variables that a constraint compares get different ones. */
import type { Solution } from "../../../attacker/solver/solution.js";
import { unusedName } from "../../../base/names.js";
import { subterms, variablesOf } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";
import { AGENT, INTRUDER } from "../../../model/protocol.js";
import type { Session, Sessions } from "./sessions.js";

/** Open agents are named after their roles and kept apart within a session. Anything else the intruder makes up. */
export function nameVariables(
  { protocol, sorts }: Sessions,
  sessions: readonly Session[],
  { value, differ, withheld }: Solution,
): { names: Map<number, string>; agents: string[] } {
  const names = new Map<number, string>();
  const agents = new Set<string>();
  const values = sessions.map((session) => session.values.map(value));
  const compared = [
    ...differ.map(({ lefts, rights }) => [...lefts, ...rights].map(value)),
    withheld.length > 0 ? values.flat() : [],
  ].map((terms) => variablesOf(terms));
  const together = values.map((terms) => variablesOf(terms));
  const times = [...subterms(values.flat())].map(({ symbol }) => symbol.name).filter((name) => name.startsWith("@"));
  const slots = sessions.flatMap(({ role }, i) =>
    role.variables.map((variable, index) => ({ ...variable, role, term: values[i][index] })),
  );
  const rank = ({ name, role, term }: (typeof slots)[0]): number => (name === role.name ? 0 : term.size);
  const namesBeside = (index: number, groups: readonly number[][]): string[] =>
    groups
      .filter((group) => group.includes(index))
      .flatMap((group) => group.flatMap((other) => names.get(other) ?? []));

  const visit = (term: Term, slot: (typeof slots)[0], around: readonly Term[]): void => {
    const index = term.variable;
    if (index < 0) {
      const isWrapper = sorts.isWrapper(term.symbol);
      for (const arg of isWrapper ? term.args.slice(-1) : term.args)
        visit(arg, slot, isWrapper ? [...around, term] : []);
    }
    if (index < 0 || names.has(index)) return;
    const [wrapper] = around;
    if (wrapper?.symbol === sorts.agent) {
      const stem = slot.type === AGENT ? slot.name.toLowerCase() : "c";
      const taken = [INTRUDER, ...protocol.names, ...namesBeside(index, [...compared, ...together])];
      names.set(index, unusedName(stem, new Set(taken)));
      agents.add(names.get(index)!);
    } else if (wrapper?.symbol === sorts.time) {
      let time = 0;
      while (times.includes(`@${time}`)) time++;
      times.push(`@${time}`);
      names.set(index, `@${time}`);
    } else {
      const [type] = wrapper?.symbol === sorts.atom ? sorts.typesOf(wrapper) : [];
      const fits = (name: string): boolean =>
        type ? protocol.types.get(name) === type : protocol.types.get(name) !== AGENT && !protocol.times.has(name);
      const stem = [slot.name, ...(type ? protocol.variables : [])].find(fits) ?? "X";
      names.set(index, unusedName(`${stem}#i`, new Set(namesBeside(index, compared))));
    }
  };
  for (const slot of slots.sort((left, right) => rank(left) - rank(right))) visit(slot.term, slot, []);
  return { names, agents: [...agents] };
}
