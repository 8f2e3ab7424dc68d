/* Checks a process and expands its macros. */
import type { Span } from "../../../base/source.js";
import type { Binder, Point, Process } from "../../../model/process.js";
import { type Expansion, valuesOf } from "./expansion.js";
import { Operands } from "./operands.js";
import { PatternReader } from "./patterns.js";
import { type Scope, withBinders } from "./scope.js";
import { isPrecise, readCall, readStep } from "./steps.js";
import type { ProcessNode } from "./syntax.js";

/** Each phase has its own copy of the attacker's clauses. */
const MAX_PHASE = 1000;

export function readProcess(node: ProcessNode, scope: Scope, walk: Expansion): Process {
  walk.descend(node.span);
  const process = build(node, scope, walk);
  walk.ascend();
  return process;
}

function nil(span: Span, walk: Expansion): Process {
  return { id: walk.nextId(span), span, kind: "nil" };
}

/** Puts an output in front of the process, if the variable is public or a compromised name. */
function publishing(binder: Binder, next: Process, scope: Scope, walk: Expansion): Process {
  const isCompromised = scope.isCompromised && walk.names.has(binder);
  if (!isCompromised && !walk.published.includes(scope.namespace(binder.name))) return next;
  const point = (): Point => ({ id: walk.nextId(binder.span), span: binder.span });
  const channel = { ...point(), kind: "construct", symbol: walk.globals.publicChannel(), args: [] } as const;
  return { ...point(), kind: "out", channel, message: { ...point(), kind: "variable", binder }, next };
}

/** A barrier waits for one thread of each tag, so two threads cannot share one. */
function readBranches(nodes: readonly ProcessNode[], scope: Scope, walk: Expansion): Process[] {
  const owners = new Map<string, number>();
  return nodes.map((node, branch) => {
    const first = walk.syncs.length;
    const process = readProcess(node, scope, walk);
    for (const { barrier, tag, span } of walk.syncs.slice(first)) {
      const key = `${barrier} ${tag}`;
      if ((owners.get(key) ?? branch) !== branch)
        walk.globals.findings.error(span, `a sync ${barrier} in a parallel process has the same tag as this one`);
      owners.set(key, branch);
    }
    return process;
  });
}

function build(node: ProcessNode, scope: Scope, walk: Expansion): Process {
  const { span } = node;
  if (node.kind === "nil") return nil(span, walk);
  if (node.kind === "call") return call(node, scope, walk);
  const { findings, settings } = walk.globals;
  if (settings.compromisesKeys && walk.followsCalls && (node.kind === "phase" || node.kind === "sync"))
    findings.unsupported(span, `with keyCompromise, ${node.kind}`);
  const id = walk.nextId(span);
  const follow = (next: ProcessNode | undefined, inner: Scope): Process => {
    let process = next ? readProcess(next, inner, walk) : nil(span, walk);
    for (let gained = inner.variables; gained && gained !== scope.variables; gained = gained.outer)
      process = publishing(gained.binder, process, scope, walk);
    return process;
  };
  switch (node.kind) {
    case "parallel":
      return { id, span, kind: "parallel", branches: readBranches(node.branches, scope, walk) };
    case "replicate": {
      const inner = { ...scope, replications: scope.replications + 1 };
      const sessions: Process = { id, span, kind: "replicate", next: follow(node.next, inner) };
      if (!settings.compromisesKeys || !walk.followsCalls || scope.replications > 0) return sessions;
      const point = (): Point => ({ id: walk.nextId(span), span });
      const next = follow(node.next, { ...inner, isCompromised: true });
      walk.lastPhase = Math.max(walk.lastPhase, 1);
      // A warning about a step judges its first copy, which must be the one that the queries are about.
      const branches: Process[] = [
        { ...point(), kind: "phase", phase: 1, next: sessions },
        { ...point(), kind: "replicate", next },
      ];
      return { ...point(), kind: "parallel", branches };
    }
    case "in": {
      const channel = walk.expressionOf("channel", "the first argument of in", node.channel, scope);
      const reader = new PatternReader(scope, walk);
      const { pattern } = reader.read(node.pattern, undefined);
      const next = follow(node.next, withBinders(scope, reader.binders));
      return { id, span, kind: "in", channel, pattern, isPrecise: isPrecise(node.options, walk), next };
    }
    case "out": {
      const channel = walk.expressionOf("channel", "the first argument of out", node.channel, scope);
      const message = walk.expression(node.message, scope).value;
      return { id, span, kind: "out", channel, message, next: follow(node.next, scope) };
    }
    case "phase": {
      const { phase } = node;
      if (phase > MAX_PHASE) findings.error(span, `this phase is above the limit of ${MAX_PHASE}`, "limit");
      else if (phase <= scope.phase)
        findings.error(span, `phases must increase, and this process is already in phase ${scope.phase}`);
      walk.lastPhase = Math.max(walk.lastPhase, phase);
      return { id, span, kind: "phase", phase, next: follow(node.next, { ...scope, phase }) };
    }
    case "sync": {
      if (scope.replications > 0) findings.error(span, "sync cannot stand under a replication");
      const { barrier } = node;
      if (barrier <= scope.barrier)
        findings.error(span, `the levels of sync must increase, and be above ${scope.barrier} here`);
      const tag = scope.tagPrefix + (node.tag ?? walk.markOf(node, scope));
      walk.syncs.push({ barrier, tag, span });
      return { id, span, kind: "sync", barrier, tag, next: follow(node.next, { ...scope, barrier }) };
    }
    default:
      return { id, span, ...readStep<"process">(node, scope, walk, (branch, inner) => follow(node[branch], inner)) };
  }
}

function call(node: ProcessNode & { readonly kind: "call" }, scope: Scope, walk: Expansion): Process {
  const { name, span } = node;
  const { globals } = walk;
  const macro = globals.find(name, scope.namespace, ["macro"]);
  const operands = new Operands<"process">(scope, walk);
  const parts = operands.read(node.args);
  if (!macro || !globals.findings.expectArguments(name, node.args, parts, macro.argumentTypes) || !walk.followsCalls)
    return nil(span, walk);
  const id = walk.nextId(span);
  // Unless the call says otherwise, the tags in the body differ from those under any other call in the text.
  const tagPrefix = scope.tagPrefix + (node.prefix ?? `${name.name}${walk.markOf(node, scope)}_`);
  return operands.before(
    readCall<"process">(macro, valuesOf(parts), { ...scope, tagPrefix }, walk, {
      body: (inner) => ({ id, span, kind: "macro", name: name.name, next: readProcess(macro.node.body, inner, walk) }),
      stop: (at) => nil(at, walk),
      bound: (binder, next) => publishing(binder, next, { ...scope, namespace: macro.namespace }, walk),
    }),
  );
}
