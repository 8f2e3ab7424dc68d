/*
 * Searches take turns, each for a part of the time that is in proportion to its share. A first turn translates the
 * model and cannot pause, so when it overruns, no search of its share or less starts until those under way have had their time.
 */
import type { Statistics } from "../../../evidence/result.js";
import type { Budget } from "../../../search/core/budget.js";

export interface Task {
  /** The positions of the queries that it may settle. It is ended once they all are. */
  readonly queries: readonly number[];
  /** Works until the part of the budget ends. Returns true once it has no more to do. */
  resume(part: Budget): Promise<boolean>;
  statistics?(): Statistics;
  /** What an unfinished search has learnt, as sentences for the user. */
  explain?(): string[];
  close?(): void;
}

export interface Turn {
  readonly task: Task;
  share: number;
  /** The seconds that it has had. */
  spent: number;
  /** The same, divided by its share, and counted from the clock of the others when it joined them. */
  clock: number;
  hasStarted: boolean;
}

const SECONDS_PER_TURN = 0.05;
/** The searches under way get this many seconds for each second by which a start overruns its turn. */
const SECONDS_PER_OVERRUN = 3;

export class Tasks {
  running: Turn[] = [];
  private readonly ended: Statistics = { made: 0, kept: 0 };
  /** The seconds that are due to the searches under way before another starts whose share is at most this one. */
  private owed = { seconds: 0, share: 0 };

  add(task: Task, share: number): Turn {
    const turn = { task, share, spent: 0, clock: furthestBehind(this.running)?.clock ?? 0, hasStarted: false };
    this.running.push(turn);
    return turn;
  }

  /** Gives one turn to the task that is furthest behind. */
  async advance(budget: Budget): Promise<void> {
    const { owed } = this;
    const isUnderWay = this.running.some(({ hasStarted }) => hasStarted);
    const mustWait = ({ hasStarted, share }: Turn): boolean =>
      !hasStarted && isUnderWay && owed.seconds > 0 && share <= owed.share;
    const turn = furthestBehind(this.running.filter((each) => !mustWait(each)))!;
    const began = budget.seconds;
    const isOver = await turn.task.resume(budget.part(1, SECONDS_PER_TURN));
    const seconds = budget.seconds - began;
    const due = SECONDS_PER_OVERRUN * (seconds - SECONDS_PER_TURN);
    if (turn.hasStarted) owed.seconds -= seconds;
    else if (isUnderWay && due > owed.seconds) this.owed = { seconds: due, share: turn.share };
    turn.hasStarted = true;
    turn.spent += seconds;
    turn.clock += seconds / turn.share;
    if (isOver) this.end((other) => other === turn);
  }

  end(isEnded: (turn: Turn) => boolean): void {
    const ending = this.running.filter(isEnded);
    this.running = this.running.filter((turn) => !ending.includes(turn));
    for (const { task } of ending) {
      addTo(this.ended, task.statistics?.());
      task.close?.();
    }
  }

  get statistics(): Statistics {
    const total = { ...this.ended };
    for (const { task } of this.running) addTo(total, task.statistics?.());
    return total;
  }
}

/** Of those that joined together, the one with the largest share. */
function furthestBehind(turns: readonly Turn[]): Turn | undefined {
  return turns.reduce<Turn | undefined>(
    (best, turn) => (best && (best.clock - turn.clock || turn.share - best.share) <= 0 ? best : turn),
    undefined,
  );
}

export function addTo(total: Statistics, part: Statistics | undefined): Statistics {
  total.made += part?.made ?? 0;
  total.kept += part?.kept ?? 0;
  return total;
}
