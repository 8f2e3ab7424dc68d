import { atomsOf, type Clause } from "../../../logic/problem.js";
import { subterms, variablesOf } from "../../../logic/subterms.js";
import type { Sym, Term } from "../../../logic/term.js";
import { variableDepthMargin } from "./ordering.js";

/**
 * An atom that keeps a clause out of Comon-Lundh and Cortier's class, if there is one. A clause with several variables
 * may have only atoms `P(X)`, and atoms whose variables all lie in copies of one term `f(X1, ..., Xn)` over all of
 * them.
 */
export function scatteredAtom(clause: Clause): Term | undefined {
  const atoms = atomsOf(clause);
  const variableCount = variablesOf(atoms).length;
  if (variableCount < 2) return undefined;
  return atoms.find((atom) => !atom.ground && !isAboutVariable(atom) && !coreOf(atom, variableCount));
}

/** `P(f(X1, ..., Xn))` with distinct variables, and otherwise only atoms `P(Xi)`. */
export function isIntruderClause(clause: Clause): boolean {
  const atoms = atomsOf(clause);
  const [main, ...others] = atoms.filter((atom) => !isAboutVariable(atom));
  if (!main || others.length > 0 || main.args.length !== 1) return false;
  const { args } = main.args[0];
  return coreOf(main, args.length) === main.args[0] && variablesOf(atoms).length === args.length;
}

export interface SpecialClause {
  /** The paper's f0. */
  readonly symbol: Sym;
  readonly hypothesis: Term;
  /** The terms that must be well-behaved, and their subterm `g(Y1, ..., Yk)`, which need not be. */
  readonly contexts: readonly Term[];
  readonly core: Term;
}

/**
 * Recognises `P(f0(u[g(Y1, ..., Yk)], v(Z))), P(wi[g(Y1, ..., Yk)]), P(Yi) -> P(f0(Yj, Z))`, in which the first
 * hypothesis is the deepest: definition 3 of Cortier, Rusinowitch and Zălinescu.
 */
export function asSpecialClause({ hypotheses, conclusions }: Clause): SpecialClause | undefined {
  if (conclusions.length !== 1 || conclusions[0].args.length !== 1) return undefined;
  const [conclusion] = conclusions;
  const { symbol, args } = conclusion.args[0];
  if (symbol.kind !== "function" || args.length !== 2 || args.some((arg) => arg.variable < 0)) return undefined;
  const [part, key] = args.map((arg) => arg.variable);

  for (const hypothesis of hypotheses) {
    if (hypothesis.symbol !== conclusion.symbol || hypothesis.args[0].symbol !== symbol) continue;
    const [body, keyTerm] = hypothesis.args[0].args;
    const parts = variablesOf([body]);
    const core = coreOf(body, parts.length);
    if (!core || !parts.includes(part) || parts.includes(key) || variablesOf([keyTerm]).join() !== `${key}`) continue;
    const others = hypotheses.filter((atom) => atom !== hypothesis);
    const fits = (atom: Term): boolean =>
      variableDepthMargin(hypothesis, atom) >= 0 &&
      (isAboutVariable(atom) ? atom.args[0].variable !== key : coreOf(atom, parts.length) === core);
    if (others.every(fits)) return { symbol, hypothesis, contexts: [body, keyTerm, ...others], core };
  }
  return undefined;
}

/** A subterm `f0(u, v)` with variables in both arguments, which is not well-behaved. */
export function illBehavedTerm(terms: readonly Term[], symbols: ReadonlySet<Sym>, except?: Term): Term | undefined {
  for (const term of subterms(terms.filter((candidate) => !candidate.ground))) {
    if (symbols.has(term.symbol) && term !== except && term.args.every((arg) => !arg.ground)) return term;
  }
  return undefined;
}

function isAboutVariable(atom: Term): boolean {
  return atom.args.length === 1 && atom.args[0].variable >= 0;
}

/** The term `f(X1, ..., Xn)`, over so many different variables, that every variable occurrence lies directly in. */
function coreOf(term: Term, variableCount: number): Term | undefined {
  const parents = [...subterms([term])].filter(({ args }) => args.some((arg) => arg.variable >= 0));
  if (parents.length !== 1) return undefined;
  const [core] = parents;
  const isFlat = core.symbol.kind !== "xor" && core.args.every((arg) => arg.variable >= 0);
  return isFlat && new Set(core.args).size === variableCount ? core : undefined;
}
