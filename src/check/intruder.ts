import { checkpoint } from "../base/limits.js";
import type { Inference } from "../evidence/run.js";
import type { Protocol } from "../model/protocol.js";
import { type Node, Nodes, SUM } from "./terms.js";
import { timeIn } from "./time.js";
import { list, pick, refuse, type Untrusted } from "./untrusted.js";

export const [PAIR, ENC, AENC, EXP, INV, BLIND, SIGN] = ["pair", "enc", "aenc", "exp", "inv", "blind", "sign"].map(
  (name) => `function ${name}`,
);

/** Nodes in which exponents commute and, under ECB, fields are encrypted one by one. */
export class Messages extends Nodes {
  constructor(private readonly isEcb: boolean) {
    super();
  }

  override apply(head: string, args: readonly Node[]): Node {
    const [first, second] = args;
    if (args.length !== 2 || first.args.length !== 2) return super.apply(head, args);
    if (head === EXP && first.head === EXP && first.args[1].id > second.id) {
      return super.apply(EXP, [this.apply(EXP, [first.args[0], second]), first.args[1]]);
    }
    if (head === ENC && first.head === PAIR && this.isEcb)
      return super.apply(
        PAIR,
        first.args.map((part) => this.apply(ENC, [part, second])),
      );
    return super.apply(head, args);
  }
}

/** What the intruder knows. It learns only by being told a message, or by an inference that is spelt out. */
export class Intruder {
  readonly known = new Set<Node>();
  readonly initial = new Set<Node>();

  constructor(
    private readonly protocol: Protocol,
    private readonly messages: Messages,
    agents: readonly Node[],
  ) {
    for (const agent of agents) this.initial.add(agent);
    for (const term of protocol.intruderKnowledge) {
      let assignments: Node[][] = [[]];
      const assign = (part: typeof term): void => {
        part.args.forEach(assign);
        if (part.variable < 0 || assignments[0][part.variable]) return;
        assignments = assignments.flatMap((values) =>
          agents.map((agent) => Object.assign([...values], { [part.variable]: agent })),
        );
        if (assignments.length > 1e6) refuse("the run has too many agents");
      };
      assign(term);
      for (const values of assignments) this.initial.add(messages.instance(term, values));
    }
  }

  infer(
    { rule, message, from }: Untrusted<Inference>,
    table: readonly Node[],
    isGuessable: (value: Node) => boolean,
  ): void {
    const result = pick(table, message, "the message");
    const premises = list(from, "the premises").map((row) => pick(table, row, "a premise"));
    if (!premises.every((premise) => this.known.has(premise)))
      refuse("the intruder uses a message that it does not have");
    const follows =
      rule === "guess"
        ? isGuessable(result) && this.confirms(premises[0], result)
        : this.follows(rule, result, premises);
    if (!follows) refuse("the message does not follow by that rule");
    this.known.add(result);
  }

  private follows(rule: unknown, result: Node, premises: readonly Node[]): boolean {
    const { messages } = this;
    const { theories } = this.protocol;
    if (rule === "initial") return this.startsWith(result);
    if (rule === "xor") return messages.apply(SUM, premises) === result;
    if (rule === "build")
      return premises.length > 0 && this.canApply(result.head) && messages.apply(result.head, premises) === result;

    const [whole, key] = premises;
    if (whole?.args.length !== 2) return false;
    const [body, lock] = whole.args;
    if (rule === "split") return whole.head === PAIR && whole.args.includes(result);
    if (rule === "cut") {
      const isSameKey =
        whole.head === ENC && result.head === ENC && result.args.length === 2 && result.args[1] === lock;
      return theories.includes("cbc") && isSameKey && isPrefix(result.args[0], body);
    }
    if (!key) return false;
    if (rule === "root") return messages.apply(EXP, [result, key]) === whole;
    if (rule === "decrypt") return key === this.openerOf(whole) && result === body;
    if (rule !== "unblind" || !theories.includes("blind")) return false;
    if (whole.head === BLIND) return key === lock && result === body;
    const isSigned = whole.head === SIGN || (whole.head === AENC && lock.head === INV);
    return (
      isSigned &&
      body.head === BLIND &&
      body.args[1] === key &&
      result === messages.apply(whole.head, [body.args[0], lock])
    );
  }

  /** The key that opens the message, if it is a ciphertext or a signature. */
  openerOf({ head, args }: Node): Node | undefined {
    const lock = args.length === 2 ? args[1] : undefined;
    if (!lock || head !== AENC) return head === ENC ? lock : undefined;
    return lock.head === INV ? lock.args[0] : this.messages.apply(INV, [lock]);
  }

  /** Whether the verifier, or the key that opens it, can be built around the guess. Another guess would give another. */
  private confirms(verifier: Node | undefined, guess: Node): boolean {
    const verdicts = new Map([[guess, true]]);
    const isAround = (node: Node): boolean => {
      checkpoint();
      if (!verdicts.has(node)) {
        const isBuilt = node.args.every((arg) => this.known.has(arg) || isAround(arg));
        verdicts.set(node, isBuilt && node.args.some(isAround) && (node.head === SUM || this.canApply(node.head)));
      }
      return verdicts.get(node)!;
    };
    return !!verifier && [verifier, this.openerOf(verifier)].some((node) => node && isAround(node));
  }

  startsWith(message: Node): boolean {
    const { head, args } = message;
    const isTime = args.length === 0 && this.protocol.times.has(/^function (\w+)/.exec(head)?.[1] ?? "");
    const isOwnKey = head === INV && args.length === 1 && isOwn(args[0]);
    return this.initial.has(message) || isOwn(message) || isOwnKey || isTime || !!timeIn(message);
  }

  canApply(head: string, known: ReadonlySet<Node> = this.known): boolean {
    const name = this.messages.apply(head, []);
    return [PAIR, ENC, AENC, EXP].includes(head) || (head !== INV && (this.initial.has(name) || known.has(name)));
  }
}

function isOwn({ head, args }: Node): boolean {
  return args.length === 0 && /#i\d*$/.test(head);
}

export function hasField(tuple: Node, field: Node): boolean {
  return tuple === field || (tuple.head === PAIR && (tuple.args[0] === field || hasField(tuple.args[1], field)));
}

/** Whether the tuple's first fields, but not all, are those of `prefix`. */
function isPrefix(prefix: Node, tuple: Node): boolean {
  if (tuple.head !== PAIR) return false;
  const [first, rest] = tuple.args;
  return prefix === first || (prefix.head === PAIR && prefix.args[0] === first && isPrefix(prefix.args[1], rest));
}
