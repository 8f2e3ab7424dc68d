/* Under `--clock`, each input on the clock is a natural number, and none is less than an earlier one. */
import { refuse } from "../untrusted.js";
import type { Machine, Moment } from "./machine.js";

/** For each step, the time that was last read. Refuses a run whose readings are no times, or go back. */
export function clockTimes(machine: Machine): number[] {
  let now = 0;
  return machine.moments.map((moment) => {
    if (!readsClock(machine, moment)) return now;
    const reading = machine.algebra.numberOf(moment.mess![1]) ?? refuse("a reading of the clock is no number");
    if (reading < now) refuse("the clock goes back");
    now = reading;
    return now;
  });
}

export function readsClock(machine: Machine, { actors, mess }: Moment): boolean {
  return actors.some(({ action }) => action.kind === "in") && machine.isClock(mess![0]);
}
