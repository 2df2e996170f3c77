/** One instance of the kernel, and the host's half of assembly/host.ts. */

import { Errno } from "../abi/constants/errno.ts";
import { WASM_PAGE_BYTES } from "../abi/constants/program.ts";
import { packStructs } from "../abi/layout.ts";
import { ProgramInfo } from "../abi/structures/host.ts";
import { ForkboxError } from "../errors.ts";
import { allowancesFor } from "../memory/allowances.ts";
import { Garbage } from "../memory/garbage.ts";
import { Images } from "../memory/images.ts";
import { isOutOfMemory, OUT_OF_MEMORY, unlessOutOfMemory } from "../memory/out-of-memory.ts";
import { StillLoading } from "../programs/loader.ts";
import { instanceBytes } from "../programs/program.ts";
import { Programs } from "../programs/programs.ts";
import { decodeEvent, type MachineEvent } from "../protocol/events.ts";
import type { Tuning } from "../protocol/messages.ts";
import { measureLibrary } from "../rewrite/prepare.ts";
import { Pool } from "../spaces/pool.ts";
import { segmentStateBytes } from "../spaces/segments.ts";
import { Spaces } from "../spaces/spaces.ts";
import type { Clock, VirtualClock } from "../time/clock.ts";
import type { FrameRange } from "./frames.ts";
import { importsForGuests } from "./guest-imports.ts";
import type { HostFunctions, KernelExports } from "./kernel-exports.ts";
import { decodeName } from "./names.ts";
import { RecordReader } from "./records.ts";
import type { Trap } from "./traps.ts";

/** A process that is about to die of a fault. */
export interface Crash extends FrameRange {
  readonly pid: number;
  readonly signal: number;
  readonly cause: number;
  readonly space: number;
  readonly trap: Trap | undefined;
}

/**
 * The kernel's notifications to the rest of the host. These methods must not call back into the
 * kernel.
 */
export interface KernelListener {
  requestBin(): void;
  requestInput(port: number): void;
  /** `bytes` is valid only during the call. Returns how many were taken, or a negated errno. */
  sendOutput(port: number, bytes: Uint8Array): number;
  wantsOutput(port: number): boolean;
  openCompiler(port: number): void;
  closeCompiler(port: number): void;
  firstProcessEnded(commandId: number, waitStatus: number): void;
  commandEnded(commandId: number, cpuTime: number, peakBytes: number, processes: number): void;
  commandOutOfCpu(commandId: number): void;
  limitReached(commandId: number, pid: number, kind: number, value: number): void;
  processCrashed(commandId: number, crash: Crash): void;
  sendEvent(commandId: number, event: MachineEvent): void;
}

/** For a copy of up to this many bytes, a loop is faster than making a view. */
const SMALL_COPY = 32;

export class Kernel {
  clock: Clock;
  readonly pool: Pool;
  readonly programs: Programs;
  readonly spaces: Spaces;
  readonly garbage: Garbage;
  readonly exports: KernelExports;
  readonly records = new RecordReader();
  listener: KernelListener | undefined;
  /** Why the last program that failed to load did so. */
  loadError: ForkboxError | undefined;
  /** The most recent trap. The processor sets it before it reports the trap to the kernel. */
  lastTrap: Trap | undefined;
  /**
   * The result of the last call that the kernel finished after its thread had suspended, such as
   * fork.
   */
  finishedResult: number | undefined;
  /** Called for each resource that a step touches, once the kernel is recording footprints. */
  onTouch: ((resource: number, id: number, use: number) => void) | undefined;
  readonly #keys = new Map<number, string>();
  #view = new Uint8Array(0);

  constructor(
    module: WebAssembly.Module,
    poolSize: number,
    budget: number,
    clock: Clock,
    { rewrite }: Tuning,
  ) {
    this.clock = clock;
    const { exports } = new WebAssembly.Instance(module, { host: { ...this.#hostFunctions() } });
    this.exports = exports as unknown as KernelExports;
    const allowances = allowancesFor(budget);
    this.garbage = new Garbage(allowances.garbageBytes);
    this.programs = new Programs(allowances.cachedCodeBytes, this.garbage, rewrite);
    this.pool = new Pool(poolSize, allowances, this.garbage, importsForGuests(this.exports));
    this.spaces = new Spaces(this.pool, this.programs, new Images(allowances, this.garbage));
    this.exports.initialize();
  }

  /** When the next timer expires, or Infinity if the clock will never get there. */
  nextDeadline(): number {
    const deadline = this.exports.nextDeadline();
    return deadline < this.clock.end ? deadline : Infinity;
  }

  /**
   * Advances the clock, which must be virtual, to the next timer. Returns false if there is none.
   */
  skipToDeadline(): boolean {
    const deadline = this.nextDeadline();
    if (deadline !== Infinity) (this.clock as VirtualClock).skipTo(deadline);
    return deadline !== Infinity;
  }

  /**
   * Returns a view of the kernel's memory. Growing the memory empties the old view, so it is
   * remade.
   */
  #bytes(): Uint8Array {
    if (this.#view.length === 0) this.#view = new Uint8Array(this.exports.memory.buffer);
    return this.#view;
  }

  #slice(pointer: number, length: number): Uint8Array {
    return this.#bytes().subarray(pointer >>> 0, (pointer >>> 0) + length);
  }

  #hostFunctions(): HostFunctions {
    return {
      uptime: () => this.clock.uptime(),
      runTime: () => this.clock.runTime(this.clock.uptime()),
      bootTime: () => this.clock.bootTime,
      fillRandom: (buffer, length) => this.clock.fillRandom(this.#slice(buffer, length)),

      findProgram: (stamp, info) => this.#describeProgram(stamp, info),
      loadProgram: (commandId, stamp, bytes, length) =>
        this.#tryLoading(() => this.programs.load(commandId, stamp, this.#slice(bytes, length))) ??
        0,
      measureLibrary: (bytes, length) =>
        this.#tryLoading(() => measureLibrary(this.#slice(bytes, length))),
      attachLibrary: (commandId, id, bytes, length, address) =>
        this.#tryLoading(() =>
          this.spaces.attachLibrary(commandId, id, this.#slice(bytes, length), address),
        ),
      describeLoadError: (buffer, size) => {
        const text = this.#slice(buffer, size).fill(0);
        return Math.min(
          size,
          new TextEncoder().encodeInto(this.loadError!.message, text.subarray(0, -1)).written + 1,
        );
      },
      linkTableOf: (id) => this.spaces.programOf(id).linkTable,

      createSpace: (stamp, base) => {
        const program = this.programs.find(stamp)!;
        this.programs.trim();
        const size = program.initialPages * WASM_PAGE_BYTES - base;
        return unlessOutOfMemory(() => this.spaces.create({ program, base, size }));
      },
      cloneSpace: (id) => unlessOutOfMemory(() => this.spaces.clone(id)),
      releaseSpace: (id) => this.spaces.release(id),
      growSpace: (id, pages) =>
        unlessOutOfMemory(() => this.spaces.grow(id, pages * WASM_PAGE_BYTES)) !== OUT_OF_MEMORY,
      lowerSpaceBase: (id, base) =>
        unlessOutOfMemory(() => this.spaces.lowerBase(id, base)) !== OUT_OF_MEMORY,
      copyFromSpace: (id, offset, to, length) =>
        copy(this.spaces.bytesOf(id), offset, this.#bytes(), to >>> 0, length),
      copyToSpace: (id, offset, from, length) =>
        copy(this.#bytes(), from >>> 0, this.spaces.bytesOf(id), offset, length),

      requestBin: () => this.listener?.requestBin(),
      requestInput: (port) => this.listener?.requestInput(port),
      sendOutput: (port, bytes, length) =>
        this.listener?.sendOutput(port, this.#slice(bytes, length)) ?? 0,
      wantsOutput: (port) => this.listener?.wantsOutput(port) ?? false,
      openCompiler: (port) => this.listener?.openCompiler(port),
      closeCompiler: (port) => this.listener?.closeCompiler(port),

      beginValue: (key, isList) => this.records.begin(this.#key(key), !!isList),
      endValue: () => this.records.end(),
      putNumber: (key, value) => this.records.put(this.#key(key), value),
      putFlag: (key, isSet) => this.records.put(this.#key(key), !!isSet),
      putText: (key, text) => this.records.put(this.#key(key), this.#string(text)),

      touch: (resource, id, use) => this.onTouch?.(resource, id, use),

      callFinished: (result) => {
        this.finishedResult = result;
      },
      firstProcessEnded: (commandId, status) => this.listener?.firstProcessEnded(commandId, status),
      commandEnded: (commandId, cpuTime, peakBytes, processes) =>
        this.listener?.commandEnded(commandId, cpuTime, peakBytes, processes >>> 0),
      commandOutOfCpu: (commandId) => this.listener?.commandOutOfCpu(commandId),
      limitReached: (commandId, pid, kind, value) =>
        this.listener?.limitReached(commandId, pid, kind, value >>> 0),
      sendEvent: (commandId) =>
        this.listener?.sendEvent(commandId, decodeEvent(this.records.take())),
      processCrashed: (commandId, pid, signal, cause, space, frames, frameBytes) => {
        const crash = { pid, signal, cause, space, frames, frameBytes, trap: this.lastTrap };
        this.listener?.processCrashed(commandId, crash);
      },
      kernelPanicked: (message, file, line) => {
        throw new Error(`kernel panic at ${this.#string(file)}:${line}: ${this.#string(message)}`);
      },
    };
  }

  /**
   * Returns the result of `load`, or a negated errno for the kernel if loading fails or is
   * unfinished.
   */
  #tryLoading<T>(load: () => T): T | number {
    try {
      return load();
    } catch (error) {
      if (error instanceof StillLoading) return -Errno.EINPROGRESS;
      if (isOutOfMemory(error)) return -Errno.ENOMEM;
      if (!(error instanceof ForkboxError)) throw error;
      this.loadError = error;
      return -Errno.ENOEXEC;
    }
  }

  /** Fills in a ProgramInfo. */
  #describeProgram(stamp: number, info: number): boolean {
    const program = this.programs.find(stamp);
    if (!program) return false;
    const { stackTop, initialPages, maximumPages, globalWords } = program;
    const overhead = instanceBytes(program) + segmentStateBytes(program);
    const fields = { stackTop, initialPages, maximumPages, globalWords, overhead };
    this.#bytes().set(packStructs(ProgramInfo, [fields]), info >>> 0);
    return true;
  }

  /**
   * Reads a string from the kernel's memory. The kernel stores one byte in each UTF-16 unit, and
   * the string's size precedes it.
   */
  #string(pointer: number): string {
    if (pointer === 0) return "";
    const { buffer } = this.#bytes();
    const size = new DataView(buffer).getUint32((pointer >>> 0) - 4, true);
    return decodeName(new Uint8Array(new Uint16Array(buffer, pointer >>> 0, size / 2)));
  }

  /**
   * Reads a record's key. Keys are string literals, which never move, so they are cached by
   * address.
   */
  #key(pointer: number): string {
    if (!this.#keys.has(pointer)) this.#keys.set(pointer, this.#string(pointer));
    return this.#keys.get(pointer)!;
  }
}

function copy(from: Uint8Array, start: number, to: Uint8Array, at: number, length: number): void {
  if (length > SMALL_COPY) to.set(from.subarray(start, start + length), at);
  else for (let i = 0; i < length; i++) to[at + i] = from[start + i]!;
}
