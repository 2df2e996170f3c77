/**
 * A schedule decides which thread runs next, and for how long. There are three:
 *
 *   free.ts      the kernel's own round robin, in real time
 *   seeded.ts    random choices, in virtual time
 *   stepped.ts   one call at a time, as a search chooses or a token (protocol/token.ts) says
 */
import type { CallArguments } from "../kernel/guest-imports.ts";
import type { Processor } from "./processor.ts";

/**
 * What to do with a system call. "continue" makes it and lets the thread go on. "suspend" makes it
 * and ends the run. "postpone" ends the run first, so that the call is made in the thread's next
 * run.
 */
export type Verdict = "continue" | "suspend" | "postpone";

export interface Schedule {
  /** Lets some thread run for a while. Returns false if none can. */
  advance(processor: Processor): boolean;
  /** Called before each system call while the gate is in place. */
  judge(processor: Processor, name: string, args: CallArguments): Verdict;
  onWork?(processor: Processor, work: number): void;
  /** Returns an independent schedule that will make the same choices from here on. */
  copy(): Schedule;
}
