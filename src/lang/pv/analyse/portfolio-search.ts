/* Secrecy and reachability by the strategies for plain clauses, whose classes and models end where selection loops. */
import type { Evidence } from "../../../evidence/evidence.js";
import type { Abstraction } from "../../../evidence/process-proof.js";
import type { QueryResult } from "../../../evidence/result.js";
import type { ProcessModel } from "../../../model/process.js";
import { Budget } from "../../../search/core/budget.js";
import { decide, Decision } from "../../../search/portfolio/decide.js";
import type { AnalysisRequest } from "../../common/language.js";
import { replayDerivation } from "../replay/replay.js";
import { type PlainClauses, plainClauses } from "../translate/plain.js";
import { translate } from "../translate/translate.js";
import type { Translation } from "../translate/translation.js";
import { doubtOf } from "./spurious.js";
import type { Task } from "./tasks.js";
import type { Certifier, Verdicts } from "./verdicts.js";

interface Started {
  readonly translation: Translation;
  readonly plain: PlainClauses;
  readonly decision: Decision;
  /** The positions, among the plain queries, of those that it has not answered. */
  readonly pending: Set<number>;
}

export class PortfolioSearch implements Task {
  readonly queries: readonly number[];
  private started?: Started;
  private lessons: string[] = [];

  constructor(
    private readonly model: ProcessModel,
    private readonly abstraction: Abstraction,
    private readonly request: Pick<AnalysisRequest, "strategy" | "certify">,
    private readonly verdicts: Verdicts,
  ) {
    this.queries = abstraction.queries;
  }

  async resume(part: Budget): Promise<boolean> {
    this.started ??= part.guard(() => this.start(part));
    if (!this.started) return true;
    const { plain, decision, pending } = this.started;
    const results = await decision.resume(part.quiet());
    let replays = 0;
    for (const position of pending) {
      const result = results[position];
      const isOver = result.verdict !== "unknown" || !result.limit;
      const isOpen = this.verdicts.open.has(plain.queries[position]);
      // A replay cannot pause and may be long, so a turn has at most one.
      if (isOpen && result.verdict === "attack" && replays++ > 0) continue;
      if (!isOver) this.lessons = [...result.notes];
      else if (isOpen) part.guard(() => this.report(position, result));
      if (!isOver && isOpen) continue;
      pending.delete(position);
      decision.drop(position);
    }
    return pending.size === 0;
  }

  explain(): string[] {
    return this.lessons;
  }

  close(): void {
    this.started?.decision.close();
  }

  private start(budget: Budget): Started {
    const translation = translate(this.model, this.abstraction);
    const plain = plainClauses(translation);
    const decision = new Decision(
      plain.problem,
      { strategy: this.request.strategy, certify: false, singleThreaded: true },
      budget,
    );
    return { translation, plain, decision, pending: new Set(plain.queries.keys()) };
  }

  /** The search that proved the query may have no evidence to give, so the query is decided again. */
  private certifier(position: number): Certifier | undefined {
    const { abstraction, request } = this;
    const { problem, queries } = this.started!.plain;
    if (!request.certify) return undefined;
    return async (budget) => {
      const single = { ...problem, queries: [problem.queries[position]] };
      const [{ evidence }] = await decide(single, { strategy: request.strategy, certify: true }, budget.quiet());
      return evidence && { abstraction, proves: [queries[position]], plain: evidence as Evidence };
    };
  }

  private report(position: number, { verdict, strategy, notes, evidence, reason }: QueryResult): void {
    const { verdicts } = this;
    const { translation, plain } = this.started!;
    const query = plain.queries[position];
    if (verdict === "secure" && !plain.incompleteness)
      verdicts.secure(query, { strategy, notes, certifier: this.certifier(position) });
    else if (verdict === "attack" && evidence?.kind === "derivation") {
      const replay = replayDerivation(translation, query, plain.problem, position, evidence);
      if (replay.ok) verdicts.attack(query, strategy, replay.run);
      else if (this.request.strategy !== "auto") verdicts.doubts.set(query, doubtOf(replay));
    } else if (this.request.strategy !== "auto") verdicts.obstacles.set(query, plain.incompleteness ?? reason!);
  }
}
