import fc from "fast-check";
import { expect, test } from "vitest";
import { placeOf } from "../../../src/base/source.js";
import { checkProcessRun } from "../../../src/check/check.js";
import { replayed } from "../../../src/check/process/run.js";
import { parse, prove } from "../../../src/index.js";
import { alterations } from "../../support/alterations.js";
import { explore, moves, start, violations } from "../../support/naive-explorer.js";
import { processes, QUERIES, term } from "../../support/random-processes.js";

/** Takes the run's steps in the naive semantics, and gives the queries that it then violates. */
function violatedBy(random, model, run) {
  const { moments, bound } = replayed(model, run);
  const sessions = [0, ...run.steps.flatMap((step) => (step.kind === "copy" ? step.session : []))];
  const messageOf = (node) => {
    const made = bound.find(({ isNew, scope }) => isNew && scope.value === node);
    if (made) return term(`${made.scope.binder.name}#${sessions.indexOf(made.thread.session)}`);
    const name = node.head.replace("function ", "");
    return term(name === "()" ? "pair" : name, ...node.args.map(messageOf));
  };
  const isThread = (thread, actor) =>
    thread && actor
      ? thread.step.line === placeOf(actor.action.point.span).line && sessions[thread.session] === actor.thread.session
      : !thread && !actor;
  let state = start(random);
  for (const { step, actors, mess } of moments.filter((moment) => moment.actors.length > 0)) {
    const node = mess?.[1] ?? moments[step.entry]?.inserted.args[0];
    const message = node && messageOf(node);
    const [actor, receiver] = step.kind === "phase" ? [] : actors;
    const move = moves(state, () => (message ? [message] : [])).find(
      (each) =>
        isThread(each.thread, actor) && isThread(each.receiver, receiver) && each.message?.text === message?.text,
    );
    expect(move, `${JSON.stringify(step)} in\n${random.text}`).toBeDefined();
    state = move.state;
  }
  return violations(state);
}

test.each([[[]], [["tables"]], [["channels", "phases"]], [["passive", "channels"]]])(
  "with %j, the naive semantics has each attack, and none where there is a proof",
  async (features) => {
    const counts = { secure: 0, attack: 0, confirmed: 0 };
    for (const random of fc.sample(processes(features), { seed: 15, numRuns: 10 })) {
      const input = parse(random.text, { name: "random.pv" });
      const { queries } = await prove(input, { timeout: 0.5 });
      const found = explore(random, 150);
      Object.keys(QUERIES).forEach((name, i) => {
        const { verdict, evidence } = queries[i];
        if (verdict === "secure") expect([...found], random.text).not.toContain(name);
        const runs =
          verdict === "attack" ? [evidence, ...fc.sample(alterations(evidence), { seed: i, numRuns: 10 })] : [];
        for (const run of runs) {
          if (run === evidence || checkProcessRun(input.model, i, run).ok)
            expect(violatedBy(random, input.model, run), random.text).toContain(name);
        }
        counts[verdict]++;
        if (found.has(name)) counts.confirmed++;
      });
    }
    expect(Math.min(counts.secure, counts.attack, counts.confirmed), JSON.stringify(counts)).toBeGreaterThan(3);
  },
);
