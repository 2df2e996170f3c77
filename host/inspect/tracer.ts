/**
 * Turns system calls into events. The tracer reads the guest's memory itself, so it costs no fuel.
 */

import { errnoName } from "../abi/constants/errno.ts";
import { PENDING } from "../abi/constants/host.ts";
import type { CallArguments, KernelCall } from "../kernel/guest-imports.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { SyscallEvent } from "../protocol/events.ts";
import { type Argument, DecodedCall } from "./decode.ts";
import { fileAt } from "./descriptors.ts";
import { GuestMemory } from "./guest-memory.ts";

/** Calls that never return. They are reported before they are made, and so before their effects. */
const NEVER_RETURN = ["proc_exit", "thread_exit", "sigreturn", "longjmp"];

interface Attempt {
  readonly commandId: number;
  readonly caller: Pick<SyscallEvent, "pid" | "thread" | "file">;
  readonly call: DecodedCall;
  readonly isRetry: boolean;
}

export class Tracer {
  readonly #kernel: Kernel;
  readonly #send: (commandId: number, event: SyscallEvent) => void;
  /** A call such as fork, which the kernel finishes once the thread has suspended. */
  #unfinished: [Attempt, Argument[]] | undefined;

  constructor(kernel: Kernel, send: (commandId: number, event: SyscallEvent) => void) {
    this.#kernel = kernel;
    this.#send = send;
  }

  /** Makes the call, reports it, and returns its result. */
  trace(kernelCall: KernelCall, args: CallArguments): number {
    const attempt = this.#begin(kernelCall, args);
    const { call } = attempt;
    if (NEVER_RETURN.includes(kernelCall.name)) {
      this.#report(attempt, call.arguments(), null, "?");
      return kernelCall.make(...args);
    }
    const returned = kernelCall.make(...args);
    if (returned !== PENDING) {
      const result = call.resultOf(returned);
      this.#report(attempt, call.arguments(result), result);
    } else if (!this.#kernel.exports.isRetrying()) {
      // Decode the arguments now: by the time the call finishes, exec may have replaced the memory.
      this.#unfinished = [attempt, call.arguments()];
      this.#kernel.finishedResult = undefined;
    } else if (!attempt.isRetry) {
      this.#reportBlocked(attempt);
    }
    return returned;
  }

  endRun(): void {
    if (!this.#unfinished) return;
    const result = this.#kernel.finishedResult;
    if (result === undefined) this.#report(...this.#unfinished, null, "? (to be restarted)");
    else this.#report(...this.#unfinished, result === PENDING ? 0 : result);
    this.#unfinished = undefined;
  }

  #begin(kernelCall: KernelCall, args: CallArguments): Attempt {
    const { exports, spaces } = this.#kernel;
    const call = new DecodedCall(
      kernelCall,
      args,
      new GuestMemory(spaces, exports.currentSpaceId()),
    );
    const [pid, fd] = [exports.currentPid(), call.firstDescriptor];
    const file = fd === undefined ? undefined : fileAt(this.#kernel, pid, fd);
    const caller = { pid, thread: exports.currentThread(), ...(file && { file }) };
    return {
      commandId: exports.currentCommand(),
      caller,
      call,
      isRetry: Boolean(exports.isRetrying()),
    };
  }

  #reportBlocked({ commandId, caller, call }: Attempt): void {
    const all = call.arguments();
    const args = all.slice(0, firstOutput(all)).map(({ text }) => text);
    const comma = args.length > 0 && args.length < all.length ? "," : "";
    const text = `${call.name}(${args.join(", ")}${comma} <unfinished ...>`;
    const phase = "blocked";
    this.#send(commandId, {
      type: "syscall",
      ...caller,
      name: call.name,
      phase,
      args,
      result: null,
      error: null,
      text,
    });
  }

  #report(
    { commandId, caller, call, isRetry }: Attempt,
    all: Argument[],
    result: number | null,
    instead?: string,
  ): void {
    const { name, data } = call;
    const args = all.map(({ text }) => text);
    const error = result !== null && result < 0 ? errnoName(-result) : null;
    const start = isRetry
      ? `<... ${name} resumed> ${args.slice(firstOutput(all)).join(", ")}`
      : `${name}(${args.join(", ")}`;
    this.#send(commandId, {
      type: "syscall",
      ...caller,
      name,
      phase: isRetry ? "resumed" : "done",
      args,
      result: error ? -1 : result,
      error,
      ...(data && { data }),
      text: `${start}) = ${instead ?? (error ? `-1 ${error}` : result)}`,
    });
  }
}

function firstOutput(args: readonly Argument[]): number {
  const index = args.findIndex(({ isOutput }) => isOutput);
  return index < 0 ? args.length : index;
}
