import { UsageError } from "../base/diagnostic.js";
import type { Job, WorkerMessage } from "../search/core/job.js";
import { runPortfolioJob } from "../search/portfolio/job.js";
import { LANGUAGES } from "./languages.js";

/** What a thread does with the job that `Host.startWorker` was given. It has no limits: its host ends the thread. */
export async function runJob(job: Job, send: (message: WorkerMessage) => void): Promise<void> {
  if (!("format" in job)) return runPortfolioJob(job, send);
  const language = LANGUAGES.find(({ format }) => format === job.format);
  if (!language?.runJob) throw new UsageError(`there are no jobs for the format ${job.format}`);
  return language.runJob(job, send);
}
