/* The attacker's recipes modulo groups. They come from the prover's lattices, and the checker's machine tests each step. */
import type { Recognised } from "../../../algebra/theories/recognition.js";
import { Knowledge } from "../../../attacker/groups/knowledge.js";
import { intruderOf, type ProcessIntruder } from "../../../attacker/groups/process.js";
import { type Computation, stepsOf } from "../../../attacker/groups/recipe.js";
import type { Algebra } from "../../../check/process/algebra.js";
import { Deduction, type Recipe } from "../../../check/process/deduction.js";
import { headOf, type Node, SUM } from "../../../check/terms.js";
import { apply, type Term } from "../../../logic/term.js";

export class GroupDeduction extends Deduction {
  private readonly attacker: ProcessIntruder;
  private readonly knowledge: Knowledge;
  private readonly terms = new Map<Node, Term>();
  private readonly recipes = new Map<Term, Recipe>();

  constructor(
    private readonly messages: Algebra,
    recognised: Recognised,
  ) {
    super(messages, 0);
    this.attacker = intruderOf(
      messages.model,
      recognised,
      (symbol) => messages.ownName(messages.nodes.constant(symbol.name)) !== undefined,
    );
    this.knowledge = new Knowledge(this.attacker.intruder);
    this.learn(super.derive(messages.anyMessage(0, "bitstring"))!);
  }

  override learn(recipe: Recipe): void {
    const term = this.termOf(recipe.value);
    if (!this.recipes.has(term)) this.recipes.set(term, recipe);
    this.knowledge.add(term);
    super.learn(recipe);
  }

  override derive(message: Node): Recipe | undefined {
    const plain = super.derive(message);
    const recipe = plain ? undefined : this.knowledge.derive(this.termOf(message));
    if (!recipe) return plain;
    for (const step of stepsOf(recipe, new Set(this.recipes.keys()))) this.learn(this.translated(step));
    return this.recipes.get(recipe.term);
  }

  private translated(step: Computation): Recipe {
    const { messages, attacker } = this;
    const args = step.args.map(({ term }) => this.recipes.get(term)!);
    if (step.kind === "open") {
      const origin = attacker.origins.get(step.opening)!;
      const value = messages.term(attacker.intruder.algebra.withoutPowers(step.term));
      if (origin.kind === "project") return { ...origin, value, from: args[0] };
      const given = origin.args.map((position) => (position === "fail" ? undefined : args[position]));
      return { kind: "destruct", value, name: origin.destructor.name, args: given };
    }
    const symbol = step.kind === "apply" ? step.symbol : step.term.symbol;
    const value = messages.apply(
      headOf(symbol),
      args.map((arg) => arg.value),
    );
    const name = args.length === 0 && messages.ownName(value);
    if (name) return { kind: "name", value, ...name };
    return symbol.kind === "xor" ? { kind: "xor", value, args } : { kind: "construct", value, name: symbol.name, args };
  }

  private termOf(node: Node): Term {
    const { algebra } = this.attacker.intruder;
    if (!this.terms.has(node)) {
      const { signature } = algebra;
      const symbol =
        node.head === SUM ? signature.xor : signature.function(node.head.replace("function ", ""), node.args.length);
      this.terms.set(
        node,
        algebra.normalise(
          apply(
            symbol,
            node.args.map((arg) => this.termOf(arg)),
          ),
        ),
      );
    }
    return this.terms.get(node)!;
  }
}
