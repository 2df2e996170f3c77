/**
 * What passes between an engine and its owner. It is plain data, since the engine may be in a
 * Worker.
 */

import type { Failure } from "../errors.ts";
import type { LimitHit, Status, Usage } from "../results.ts";
import type { rewriteInSteps } from "../rewrite/rewrite.ts";
import type { MachineEvent } from "./events.ts";
import type { Recipe } from "./token.ts";

export const HOME_DIRECTORY = "/home/user";

/** A command's streams. The first three have the numbers of their descriptors. */
export const Stream = { stdin: 0, stdout: 1, stderr: 2, screen: 3, notices: 4 } as const;
export type Stream = (typeof Stream)[keyof typeof Stream];

export interface Settings {
  readonly memoryMiB: number;
  readonly maxProcesses: number;
  readonly maxThreads: number;
  readonly maxDescriptors: number;
  readonly uid: number;
  readonly seed?: number;
  /** The schedule to replay. Its seed is `seed`. */
  readonly recipe?: Recipe;
}

/** For forkbox's own tests and its command line. */
export interface Tuning {
  /** Replaces the rewriter, for example with a cache on disk. It cannot be passed to a Worker. */
  readonly rewrite?: typeof rewriteInSteps;
  /** With 0, guests suspend wherever they can. */
  readonly sliceFuel?: number;
  /** Resume in another instance every time. */
  readonly migrate?: boolean;
  /** Go on in another variant of the program every time that this is possible. */
  readonly changeVariants?: boolean;
  /** Explore by steps alone, with no samples. "unpruned" tries every order, equivalent or not. */
  readonly search?: "pruned" | "unpruned";
}

export interface TerminalSettings {
  readonly rows: number;
  readonly columns: number;
  readonly fds: readonly number[];
  readonly lazy: boolean;
  /** Whether it starts without ONLCR, so that its output is the guest's bytes alone. */
  readonly keepsNewlines?: boolean;
}

/** Writes at once. Returns how many bytes it has written, or a negated errno. */
export type DirectOutput = (bytes: Uint8Array) => number;

export interface Command {
  readonly path: string;
  readonly argv: readonly string[];
  readonly environment: readonly string[];
  readonly cwd: string;
  /** The whole input. If this is missing, the command asks for its input piece by piece. */
  readonly input?: Uint8Array;
  readonly terminal?: TerminalSettings;
  readonly cpuSeconds: number;
  /** The owner enforces this limit, not the engine. */
  readonly timeoutSeconds: number;
  readonly endsOnDeadlock: boolean;
  readonly isTraced: boolean;
  /** Whether forkbox's own text goes to `Stream.notices`, and not to stderr. */
  readonly separatesNotices: boolean;
  /**
   * Functions that take output instead of "output" messages, so that a guest learns of a failure in
   * the same call. They cannot be passed to a Worker.
   */
  readonly directOutputs?: Partial<Record<Stream, DirectOutput>>;
}

export interface Ending {
  readonly status: Status;
  readonly usage: Omit<Usage, "wallSeconds">;
  readonly limitsHit: readonly LimitHit[];
  /** Why the engine has ended the command, if it has. */
  readonly failure?: Failure;
}

export type Message =
  /** To be answered with `outputTaken` or `outputFailed`. */
  | { type: "output"; commandId: number; stream: Stream; bytes: Uint8Array }
  /** To be answered with `giveInput`. */
  | { type: "wantsInput"; commandId: number }
  | { type: "ended"; commandId: number; ending: Ending }
  | { type: "event"; event: MachineEvent }
  /** One for each call of `step`. */
  | { type: "stepped"; hasCalled: boolean }
  /** The engine has failed, and cannot be used again. */
  | { type: "failed"; failure: Failure };
