/** `attack` also stands for wrong evidence and for a wrong answer in a benchmark. */
export const EXIT = { ok: 0, attack: 1, badInput: 2, undecided: 3, fault: 4 } as const;
