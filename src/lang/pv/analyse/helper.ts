/*
 * A second thread for the searches that join the first one, so that they cost it nothing. The thread gets the model as
 * flat data. A run that it finds is checked again here.
 */
import { checkProcessRun } from "../../../check/check.js";
import type { Statistics } from "../../../evidence/result.js";
import type { ProcessModel } from "../../../model/process.js";
import type { Host } from "../../../search/core/budget.js";
import type { LanguageJob } from "../../../search/core/job.js";
import type { AnalysisRequest } from "../../common/language.js";
import { type Part, partsOfModel } from "./parts.js";
import type { Doubt, Secure, Verdicts } from "./verdicts.js";

export interface HelperJob extends LanguageJob {
  readonly parts: readonly Part[];
  readonly request: Pick<AnalysisRequest, "strategy" | "sessions">;
  /** Shared memory: a `Standing` for each query. */
  readonly standings: Uint8Array;
}

export const Standing = { open: 0, secure: 1, broken: 2 } as const;

/** The verdicts that are new, and all else that the thread knows. */
export interface News {
  readonly proofs: readonly (readonly [query: number, proof: Omit<Secure, "certifier">])[];
  readonly attacks: readonly (readonly [query: number, strategy: string, run: unknown])[];
  readonly doubts: readonly (readonly [query: number, doubt: Doubt])[];
  readonly searched: ReadonlyMap<number, number>;
  readonly statistics: Statistics;
}

export class Helper {
  statistics: Statistics = { made: 0, kept: 0 };
  isBusy = true;
  private readonly inbox: News[] = [];
  private readonly standings: Uint8Array;
  private readonly stopThread: () => void;
  private fault?: string;

  constructor(
    private readonly model: ProcessModel,
    { strategy, sessions }: AnalysisRequest,
    private readonly verdicts: Verdicts,
    host: Host,
  ) {
    this.standings = new Uint8Array(new SharedArrayBuffer(model.queries.length));
    this.exchange();
    const { standings } = this;
    const job: HelperJob = { format: "pv", parts: partsOfModel(model), request: { strategy, sessions }, standings };
    this.stopThread = host.startWorker!(job, (message) => {
      if (message.kind === "news") this.inbox.push(message.news as News);
      else if (message.kind === "fault") this.fault = message.message;
      else this.isBusy = false;
    });
  }

  /** Takes in what the thread has found, and tells it what is known here. */
  exchange(): void {
    const { model, verdicts, standings } = this;
    if (this.fault) throw new Error(this.fault);
    for (const { proofs, attacks, doubts, searched, statistics } of this.inbox.splice(0)) {
      for (const [query, proof] of proofs) verdicts.secure(query, proof);
      for (const [query, strategy, run] of attacks) {
        const result = checkProcessRun(model, query, run);
        if (!result.ok) throw new Error(`the checker refused the run that ${strategy} found: ${result.reason}`);
        verdicts.attack(query, strategy, result.evidence);
      }
      for (const [query, doubt] of doubts) if (!verdicts.doubts.has(query)) verdicts.doubts.set(query, doubt);
      for (const [query, copies] of searched) verdicts.noAttackWithin(query, copies);
      this.statistics = statistics;
    }
    for (const query of model.queries.keys()) {
      if (!verdicts.open.has(query)) standings[query] = verdicts.proofs.has(query) ? Standing.secure : Standing.broken;
    }
  }

  stop(): void {
    this.stopThread();
    this.isBusy = false;
  }
}
