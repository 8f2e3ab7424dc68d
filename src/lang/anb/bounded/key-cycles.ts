/*
 * Key cycles and key order, after Comon-Lundh, Cortier and Zălinescu. Each case names the keys at fault, in the order
 * in which they encrypt each other, and withholds them. A run that is cut down to the steps that these cases call for
 * gives the intruder no more, so the keys stay hidden. A ciphertext under a hidden key was first built by a session.
 */
import { is, plaintextArity, plaintextsOf } from "../../../algebra/messages.js";
import { Attacker } from "../../../attacker/solver/attacker.js";
import {
  both,
  differing,
  type Effect,
  type Layer,
  oneOf,
  type Step,
  type Task,
} from "../../../attacker/solver/program.js";
import { subterms } from "../../../logic/subterms.js";
import type { Term } from "../../../logic/term.js";
import { firstUse, type KeyGoal, SYMMETRIC_KEY } from "../../../model/protocol.js";
import type { Sessions } from "./sessions.js";

/** A term that is there once the step is taken. */
interface Located {
  readonly step: Step;
  readonly term: Term;
}

export class KeyCycles {
  private readonly messages: readonly Located[];
  /** The ciphertexts that sessions send, other than inside keys. */
  private readonly ciphertexts: readonly Located[];
  private readonly layers: readonly Layer[];

  constructor(private readonly sessions: Sessions) {
    const { signature } = sessions.sorts;
    this.messages = sessions.all.flatMap(({ steps }) =>
      steps.flatMap((step) => (step.sends ? { step, term: step.sends } : [])),
    );
    this.ciphertexts = this.messages.flatMap(({ step, term }) =>
      [...this.plaintexts(term)].filter((part) => is(part, "enc")).map((part) => ({ step, term: part })),
    );
    const symbols = [signature.function("pair", 2), ...signature.operators].filter(
      (it) => it.kind === "function" && !sessions.sorts.isWrapper(it),
    );
    this.layers = [...new Set(symbols)].flatMap((symbol) =>
      Array.from({ length: plaintextArity(symbol) }, (_, position) => ({ symbol, position, keys: [] })),
    );
  }

  /** Why these cases may miss a violation. */
  get gap(): string | undefined {
    const { protocol, theory } = this.sessions;
    if (protocol.theories.length > 0) return "key cycles are not followed through the operations of `--theory`";
    const attacker = new Attacker(theory);
    const parts = theory.oracles.flatMap(({ gives }) => [...this.plaintexts(gives)]);
    const isSafe = parts.every((part) => !is(part, "enc") && attacker.isKnown(part));
    return isSafe ? undefined : "the intruder starts with a message that may hold a hidden key";
  }

  cases(goal: KeyGoal): Effect[] {
    if (goal.kind === "order") return this.disorders(goal.names);
    if (goal.kind === "strict cycles") return this.ciphertexts.map((first) => this.chain([], first));
    return this.keys().map(({ step, term }) => both({ take: [step] }, this.member([], term)));
  }

  /** The ciphertext's key is the next of a circle, and encrypts the first key or that of another ciphertext. */
  private chain(earlier: readonly Term[], { step, term }: Located): Effect {
    const [body, key] = term.args;
    const keys = [...earlier, key];
    const next: Task = () => [
      ...this.inside(body, keys[0]),
      ...this.ciphertexts.flatMap((other) =>
        this.inside(body, other.term.args[1]).map((it) => both(it, this.chain(keys, other))),
      ),
    ];
    return { take: [step], withheld: [key], differ: earlier.map((other) => differing([key], [other])), tasks: [next] };
  }

  private disorders(names: readonly string[]): Effect[] {
    const made = this.sessions.all.flatMap(({ role, steps, values }) =>
      role.variables.flatMap(({ name, origin }, index) =>
        origin === "fresh" && names.includes(name)
          ? { rank: names.indexOf(name), step: steps[firstUse(role, index) + 1], term: values[index] }
          : [],
      ),
    );
    return made.flatMap((key) =>
      made
        .filter(({ rank }) => rank <= key.rank)
        .map((other): Effect => {
          const cases = this.ciphertexts.flatMap(({ step, term }) =>
            this.inside(term.args[0], other.term).map((it) =>
              both({ take: [step], equal: [[term.args[1], key.term]] }, it),
            ),
          );
          return { take: [key.step, other.step], withheld: [key.term, other.term], tasks: [oneOf(cases)] };
        }),
    );
  }

  private inside(outer: Term, inner: Term): Effect[] {
    return [{ equal: [[outer, inner]] }, { nestings: [{ layers: this.layers, outer, inner }] }];
  }

  /** The values of the variables for keys, and the keys of ciphertexts. */
  private keys(): Located[] {
    const { all, protocol } = this.sessions;
    const declared = all.flatMap(({ role, steps, values }) =>
      role.variables.flatMap(({ name }, index) =>
        protocol.types.get(name) === SYMMETRIC_KEY && firstUse(role, index) < Infinity
          ? { step: steps[firstUse(role, index) + 1], term: values[index] }
          : [],
      ),
    );
    const used = this.messages.flatMap(({ step, term }) =>
      [...subterms([term])].filter((part) => is(part, "enc")).map(({ args }) => ({ step, term: args[1] })),
    );
    return [...declared, ...used];
  }

  /** The keys cannot be lined up if there are some, each of which is sent somewhere under no hidden keys but these. */
  private member(earlier: readonly Term[], key: Term): Effect {
    const keys = [...earlier, key];
    const somewhere: Task = () =>
      this.messages.map(({ step, term }) => ({ take: [step], tasks: this.exposed(keys, term) }));
    return { withheld: [key], differ: earlier.map((other) => differing([key], [other])), tasks: [somewhere] };
  }

  /**
   * The last of the keys occurs in the term, and each key around it is known or is a member too. An occurrence inside
   * what the intruder has chosen is redundant, since it was sent before under no more hidden keys.
   */
  private exposed(keys: readonly Term[], written: Term): Task[] {
    const deeper: Task = (system) => {
      const term = system.value(written);
      if (term.variable >= 0) return undefined;
      const cover: Task = () => [
        { needs: [term.args[1]] },
        ...keys.map((key): Effect => ({ equal: [[term.args[1], key]] })),
        this.member(keys, term.args[1]),
      ];
      return this.plaintextArguments(term).map((arg) => ({
        tasks: [...this.exposed(keys, arg), ...(is(term, "enc") ? [cover] : [])],
      }));
    };
    return [oneOf([{ equal: [[written, keys.at(-1)!]] }, { tasks: [deeper] }])];
  }

  private plaintexts(message: Term): Set<Term> {
    const found = new Set([message]);
    for (const term of found) for (const arg of this.plaintextArguments(term)) found.add(arg);
    return found;
  }

  private plaintextArguments(term: Term): readonly Term[] {
    return this.sessions.sorts.isWrapper(term.symbol) ? [] : plaintextsOf(term);
  }
}
