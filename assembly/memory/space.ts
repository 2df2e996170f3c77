// A process's linear memory. The host holds the bytes. The kernel knows the bounds, and charges
// the size to the budget.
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
/**
 * Growing the stack moves the process to another instance, which is slow, so it grows in big steps.
 */
const STACK_GROWTH_FACTOR: u32 = 4;

/** The shared mappings of an address space. fs/mappings.ts has the only implementation. */
export abstract class SharedRegions {
  /** The total size of the regions. */
  bytes: u32 = 0;

  /** Brings the regions up to date, before the space runs or the kernel writes to it. */
  abstract enter(): void;
  /** Called before the kernel reads or writes a range of the current space. */
  abstract beforeAccess(address: u32, size: u32): void;
  abstract overlaps(address: u32, size: u32): bool;
  /** Returns a key for a shared word that is the same in every process, or 0 for a private word. */
  abstract futexKey(address: u32): u64;
  /** The same regions in a child's space, or null if memory is short. */
  abstract fork(space: AddressSpace): SharedRegions | null;
  abstract release(): void;
}

export class AddressSpace {
  /** The id by which the host knows this space. */
  id: i32 = HOST_SPACE;
  /** Null until the space first has a shared mapping. */
  mappings: SharedRegions | null = null;
  /** How many processes use this space. A child of vfork shares its parent's. */
  private users: i32 = 1;

  constructor(
    public base: u32,
    public end: u32,
    readonly stackTop: u32,
    readonly maximumEnd: u32,
    private overhead: u32 = 0,
    /** The cost of the arguments and globals, which the kernel keeps while the program runs. */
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

  /** Returns a copy of this space, or null if memory is short. */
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

  /** Brings the shared mappings up to date. Call this before the space runs. */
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

  /** Charges for more host memory, such as a library's code. Returns false if memory is short. */
  addOverhead(bytes: i64): bool {
    if (bytes + this.overhead > i32.MAX_VALUE || !chargeHost(bytes)) return false;
    this.overhead += u32(bytes);
    return true;
  }

  dropOverhead(bytes: i64): void {
    this.overhead -= u32(bytes);
    refundHost(bytes);
  }

  /** Returns the key that identifies the futex at `address`. */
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
   * Grows the stack down to cover `stackPointer`. Returns 0, -EFAULT if the stack would exceed
   * `maxBytes`, or -ENOMEM. The stack never reaches page 0, so that NULL always traps.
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
