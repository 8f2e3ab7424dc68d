/* One step of a recipe. The attacker has the public functions, names of its own, and what `known` gives it. */
import type { Computation } from "../../evidence/process-run.js";
import { type Node, SUM } from "../terms.js";
import { below, list, pick, refuse } from "../untrusted.js";
import type { Algebra } from "./algebra.js";
import { fieldsOf } from "./data.js";

export function computed(algebra: Algebra, step: Computation, known: (time: unknown) => Node): Node {
  const { model } = algebra;
  if (step.kind === "name") {
    if (typeof step.type !== "string" || (step.type === "nat" && !model.ignoresTypes)) refuse("no name has that type");
    return algebra.attackerName(below(step.number, 2 ** 31, "a name's number"), step.type);
  }
  if (step.kind === "project") {
    const fields = fieldsOf(algebra, known(step.from)) ?? refuse("the message is not data");
    return pick(fields, step.index, "an argument's position");
  }
  const times = list(step.args, "the arguments");
  if (step.kind === "xor") {
    if (!model.xor) refuse("the attacker has no xor");
    return algebra.apply(
      SUM,
      times.map((time) => known(time)),
    );
  }
  if (typeof step.name !== "string") refuse("a function's name must be text");
  const head = `function ${step.name}`;
  const destructor = step.kind === "destruct" ? model.destructors.find(({ name }) => name === step.name) : undefined;
  const declared = step.kind === "destruct" ? destructor : algebra.constructorOf(head, times.length);
  if (!declared?.isPublic || declared.argumentTypes.length !== times.length)
    refuse("the attacker has no such function");
  const args = times.map((time) => (destructor && time === null ? undefined : known(time)));
  if (args.some((arg, i) => arg && !algebra.hasType(arg, declared.argumentTypes[i])))
    refuse("an argument has the wrong type");
  if (destructor) return algebra.destruct(destructor, args) ?? refuse("the destructor fails");
  return algebra.apply(head, args as Node[]);
}
