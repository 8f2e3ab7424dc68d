import type { Recognised } from "../../algebra/theories/recognition.js";
import { nameOfStatement } from "../../logic/problem.js";
import { variablesFrom } from "../../logic/substitution.js";
import { apply, type Sym, type Term } from "../../logic/term.js";
import type { Destructor, ProcessModel } from "../../model/process.js";
import { Intruder, isLocal, type Opening } from "./intruder.js";

/** What an opening stands for. A destructor's argument is `fail`, or else the opening's argument at that position. */
export type OpeningOrigin =
  | { readonly kind: "project"; readonly index: number }
  | { readonly kind: "destruct"; readonly destructor: Destructor; readonly args: readonly (number | "fail")[] };

export interface ProcessIntruder {
  readonly intruder: Intruder;
  readonly origins: ReadonlyMap<Opening, OpeningOrigin>;
  /** Why it lacks some of the attacker's abilities, if it does. A rule after `otherwise` counts as always applying. */
  readonly gap: string | undefined;
}

/** The attacker of a process whose equations make groups. Constants for which `isOwn` holds are its own names. */
export function intruderOf(
  model: ProcessModel,
  { algebra, others }: Recognised,
  isOwn: (symbol: Sym) => boolean = () => false,
): ProcessIntruder {
  const builds = (symbol: Sym): boolean => model.constructors.get(symbol)?.isPublic ?? isOwn(symbol);
  const origins = new Map<Opening, OpeningOrigin>();
  const gaps = others.map((equation) => `the equation at ${nameOfStatement(equation)} is no law of a group`);
  for (const { symbol, isData } of model.constructors.values()) {
    const args = isData ? variablesFrom(0, symbol.arity) : [];
    for (const [index, result] of args.entries()) {
      const opening = { message: apply(symbol, args), keys: [], result, variableCount: args.length };
      if (algebra.isRigid(opening.message)) origins.set(opening, { kind: "project", index });
      else gaps.push(`${symbol.name} is both data and an operation of a group`);
    }
  }
  for (const destructor of model.destructors.filter(({ isPublic }) => isPublic)) {
    for (const { args, result: written, variables } of destructor.rules) {
      const given = args.flatMap((arg) => (arg === "fail" ? [] : algebra.normalise(arg)));
      const has = (term: Term): boolean =>
        given.includes(term) || (term.variable < 0 && builds(term.symbol) && term.args.every(has));
      if (written === "fail" || has(algebra.normalise(written))) continue;
      const result = algebra.normalise(written);
      const opening = given
        .map((message, i) => ({ message, keys: given.toSpliced(i, 1), result, variableCount: variables.length }))
        .find((candidate) => isLocal(algebra, candidate));
      if (!opening) {
        gaps.push(
          `beside groups, the search follows only destructors that give an argument of a message, unlike ${destructor.name}`,
        );
        continue;
      }
      const positionOf = (arg: Term): number => [opening.message, ...opening.keys].indexOf(algebra.normalise(arg));
      origins.set(opening, {
        kind: "destruct",
        destructor,
        args: args.map((arg) => (arg === "fail" ? arg : positionOf(arg))),
      });
    }
  }
  const intruder = new Intruder(algebra, builds, [...origins.keys()]);
  return { intruder, origins, gap: gaps[0] ?? intruder.obscurity };
}
