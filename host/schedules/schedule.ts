/**
 * A schedule decides who runs next, and for how long. There are three:
 *
 *   free.ts      the kernel's own round robin, in real time
 *   seeded.ts    random choices, in virtual time
 *   stepped.ts   one call at a time, as a search chooses or a token (token.ts) says
 */
import type { CallArguments } from "../kernel/guest-imports.ts";
import type { Processor } from "./processor.ts";

/** Make the call and go on; make it and end the run; or end the run and make it in the next. */
export type Verdict = "continue" | "suspend" | "postpone";

export interface Schedule {
  /** Lets some thread run for a while. Returns false if none can. */
  advance(processor: Processor): boolean;
  /** Comes before each call, if the processor has its gate. */
  judge(processor: Processor, name: string, args: CallArguments): Verdict;
  onWork?(processor: Processor, work: number): void;
  /** One that goes on from here as this one would. */
  copy(): Schedule;
}
