import { expect, test } from "vitest";
import { runJob } from "../../../../src/index.js";
import { Helper } from "../../../../src/lang/pv/analyse/helper.js";
import { Verdicts } from "../../../../src/lang/pv/analyse/verdicts.js";
import { Budget } from "../../../../src/search/core/budget.js";
import { read } from "../models.js";

/** Runs the thread's work in this one, through copies of the messages. */
async function helped(alter = (message) => message) {
  const { model } = read(`query attacker(s); attacker(t).
    process out(c, enc(t, k)) | out(c, enc(s, h(k))) | ! in(c, x: bitstring); out(c, dec(x, k))`);
  const verdicts = new Verdicts(model, new Budget({}));
  let work;
  const startWorker = (job, receive) => {
    work = runJob(structuredClone(job), (message) => receive(alter(structuredClone(message))));
    return () => {};
  };
  const helper = new Helper(model, { strategy: "auto" }, verdicts, { startWorker });
  await work;
  helper.exchange();
  return model.queries.map((_, query) => verdicts.result(query, "auto", undefined, []).verdict);
}

test("the second thread's verdicts arrive", async () => {
  expect(await helped()).toEqual(["secure", "attack"]);
});

test("a run from the second thread is checked again", async () => {
  const misdirect = (message) => {
    for (const attack of message.news?.attacks ?? []) attack[0] = 0;
    if (message.news) message.news.proofs = [];
    return message;
  };
  await expect(helped(misdirect)).rejects.toThrow(/the checker refused/);
});
