import type { IntList } from "../flat/int-list.js";
import type { TermStore } from "../flat/term-store.js";
import type { Term } from "../term.js";

/** Terms with holes, compiled so that instances are made in the store alone. No hole may lie in a sum. */
export class TermTemplate {
  /** The caller puts each hole's term here, by the hole's number. The subterms follow them. */
  readonly registers: number[] = [];
  /** For each subterm with a hole, innermost first: its register, head and arity, and its arguments' registers. */
  private readonly program: number[] = [];
  private readonly results: readonly number[];
  private readonly args: number[] = [];

  /** Each hole is a variable, or a larger subterm that the caller will know already. */
  constructor(
    private readonly store: TermStore,
    terms: readonly Term[],
    holes: readonly Term[],
  ) {
    const { registers, program } = this;
    const compiled = new Map(holes.map((hole) => [hole, registers.push(0) - 1]));
    const varying = new Set(compiled.values());
    const compile = (term: Term): number => {
      if (compiled.has(term)) return compiled.get(term)!;
      const args = term.ground ? [] : term.args.map(compile);
      const register = registers.push(term.id) - 1;
      compiled.set(term, register);
      if (args.some((arg) => varying.has(arg))) {
        varying.add(register);
        program.push(register, term.symbol.id, args.length);
        for (const arg of args) program.push(arg);
      }
      return register;
    };
    this.results = terms.map(compile);
  }

  /** Appends the instance of each term to the list. */
  instantiate(list: IntList): void {
    const { store, registers, program, results, args } = this;
    for (let at = 0; at < program.length; at += 3 + program[at + 2]) {
      const arity = program[at + 2];
      for (let i = 0; i < arity; i++) args[i] = registers[program[at + 3 + i]];
      registers[program[at]] = store.intern(program[at + 1], args, 0, arity);
    }
    for (let i = 0; i < results.length; i++) list.push(registers[results[i]]);
  }
}
