// A process's linear memory. The host holds the bytes; the kernel knows the bounds and pays.
//
//   0          base             stackTop                      end
//   | traps    | stack in use   | static data | heap          |
//
// A stock WASI program arranges its memory as it likes, and has a base and a stackTop of 0.
import { EFAULT, ENOMEM } from "../abi/errno";
import { HOST_SPACE, Limit, ProgramInfo, RED_ZONE } from "../abi/host";
import { WASM_PAGE_BYTES } from "../abi/program";
import * as host from "../host";
import { alignDown } from "../lib/bytes";
import { reportLimit } from "../lib/limit";
import { charge, chargeHost, refund, refundHost } from "./budget";
import { Code } from "./code";

const FIRST_STACK_BYTES: u32 = 8 << 10;
/** Growing moves the process to another instance, so take big steps. */
const STACK_GROWTH_FACTOR: u32 = 4;

/** The parts of an address space that are shared with others. fs/mappings.ts has the one kind. */
export abstract class SharedRegions {
  /** The size of them all. */
  bytes: u32 = 0;

  /** The space is about to run, or to be written by the kernel. */
  abstract enter(): void;
  /** The kernel is about to read or write a range of the current space. */
  abstract beforeAccess(address: u32, size: u32): void;
  abstract overlaps(address: u32, size: u32): bool;
  /** Names a word in the same way for every process, or is 0 if the word is private. */
  abstract futexKey(address: u32): u64;
  /** The same regions in a child's space, or null if memory is short. */
  abstract fork(space: AddressSpace): SharedRegions | null;
  abstract release(): void;
}

export class AddressSpace {
  /** The host's name for it. */
  id: i32 = HOST_SPACE;
  /** Null until it has had a shared mapping. */
  mappings: SharedRegions | null = null;
  /** How many processes run in it. */
  private users: i32 = 1;

  constructor(
    public base: u32,
    public end: u32,
    readonly stackTop: u32,
    readonly maximumEnd: u32,
    private overhead: u32 = 0,
    /** What the kernel keeps for as long as the program runs: its arguments and globals. */
    private readonly kernelBytes: u32 = 0,
    /** Null only for init. */
    private readonly code: Code | null = null,
  ) {}

  /** Returns null if memory is short. */
  static create(code: Code, program: ProgramInfo, kernelBytes: u32): AddressSpace | null {
    const stackTop = program.stackTop;
    const base = stackTop ? alignDown(stackTop - FIRST_STACK_BYTES, WASM_PAGE_BYTES) : 0;
    const end = program.initialPages * WASM_PAGE_BYTES;
    const maximumEnd = program.maximumPages * WASM_PAGE_BYTES;
    const space = new AddressSpace(
      base,
      end,
      stackTop,
      maximumEnd,
      program.overhead,
      kernelBytes,
      code,
    );
    return space.pay() ? space.attach(host.createSpace(code.stamp, base)) : null;
  }

  get size(): u32 {
    return this.end - this.base;
  }

  /** A stack pointer beneath this needs `growStack`. */
  get stackLimit(): u32 {
    return this.base + RED_ZONE;
  }

  /** A snapshot, or null if memory is short. */
  fork(): AddressSpace | null {
    const copy = new AddressSpace(
      this.base,
      this.end,
      this.stackTop,
      this.maximumEnd,
      this.overhead,
      this.kernelBytes,
      this.code,
    );
    if (!copy.pay() || !copy.attach(host.cloneSpace(this.id))) return null;
    const mappings = this.mappings;
    if (!mappings) return copy;
    copy.mappings = mappings.fork(copy);
    if (copy.mappings) return copy;
    copy.release();
    return null;
  }

  get sharedBytes(): u32 {
    const mappings = this.mappings;
    return mappings ? mappings.bytes : 0;
  }

  /** Brings its shared mappings up to date, before it runs. */
  enter(): void {
    const mappings = this.mappings;
    if (mappings) mappings.enter();
  }

  share(): AddressSpace {
    this.users++;
    return this;
  }

  release(): void {
    if (--this.users > 0) return;
    const mappings = this.mappings;
    if (mappings) mappings.release();
    this.mappings = null;
    host.releaseSpace(this.id);
    this.code!.release();
    this.repay();
  }

  /** Pays for more that the host keeps for it. Returns false if memory is short. */
  addOverhead(bytes: i64): bool {
    if (bytes + this.overhead > i32.MAX_VALUE || !chargeHost(bytes)) return false;
    this.overhead += u32(bytes);
    return true;
  }

  dropOverhead(bytes: i64): void {
    this.overhead -= u32(bytes);
    refundHost(bytes);
  }

  /** Names a word for futexes. */
  futexKey(address: u32): u64 {
    const mappings = this.mappings;
    const shared = mappings ? mappings.futexKey(address) : 0;
    return shared ? shared : (u64(this.id) << 32) | address;
  }

  contains(address: u32, length: u32): bool {
    return address >= this.base && address <= this.end && length <= this.end - address;
  }

  /** Returns false if the space would pass `maxSize`, or memory is short. */
  growHeap(pages: u32, maxSize: u64): bool {
    const bytes = u64(pages) * WASM_PAGE_BYTES;
    if (this.size + bytes > maxSize || !chargeHost(bytes)) return false;
    const fits = this.end + bytes <= u64(this.maximumEnd);
    if (!fits || !host.growSpace(this.id, pages)) {
      refundHost(bytes);
      reportLimit(fits ? Limit.HostMemory : Limit.AddressSpace, this.maximumEnd);
      return false;
    }
    this.end += u32(bytes);
    return true;
  }

  /**
   * Makes `stackPointer` usable. Returns 0, -EFAULT if the stack would pass `maxBytes`, or -ENOMEM.
   * Page 0 always traps.
   */
  growStack(stackPointer: i32, maxBytes: u32): i32 {
    const top = this.stackTop;
    const floor = alignDown(top - min(maxBytes, top - WASM_PAGE_BYTES), WASM_PAGE_BYTES);
    if (stackPointer < i32(floor + RED_ZONE)) return -EFAULT;
    const needed = top - stackPointer + RED_ZONE;
    const wanted = max(
      needed,
      min(top - this.base, top / STACK_GROWTH_FACTOR) * STACK_GROWTH_FACTOR,
    );
    const base = max(floor, alignDown(top - wanted, WASM_PAGE_BYTES));
    if (!chargeHost(this.base - base)) return -ENOMEM;
    if (!host.lowerSpaceBase(this.id, base)) {
      refundHost(this.base - base);
      reportLimit(Limit.HostMemory);
      return -ENOMEM;
    }
    this.base = base;
    return 0;
  }

  private get hostBytes(): i64 {
    return i64(this.size) + this.overhead;
  }

  private pay(): bool {
    if (!charge(this.kernelBytes)) return false;
    if (chargeHost(this.hostBytes)) return true;
    refund(this.kernelBytes);
    return false;
  }

  private repay(): void {
    refund(this.kernelBytes);
    refundHost(this.hostBytes);
  }

  private attach(id: i32): AddressSpace | null {
    this.id = id;
    if (id < 0) {
      this.repay();
      reportLimit(Limit.HostMemory);
      return null;
    }
    this.code!.share();
    return this;
  }
}
