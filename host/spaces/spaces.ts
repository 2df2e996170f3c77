/**
 * Holds the bytes of every address space: in a slot of the pool, or parked in a plain array, called
 * an image.
 */
import { HOST_SPACE, WAS_ATTACHED } from "../abi/constants/host.ts";
import { NO_BYTES } from "../bytes.ts";
import type { Images } from "../memory/images.ts";
import { withLibrary } from "../programs/libraries.ts";
import type { Program } from "../programs/program.ts";
import type { Programs } from "../programs/programs.ts";
import type { Pool, Shape } from "./pool.ts";
import { SegmentState } from "./segments.ts";
import type { Slot } from "./slot.ts";

export class Space implements Shape {
  program: Program;
  readonly segments: SegmentState | undefined;
  base: number;
  size: number;
  /** A view of the slot's memory, or else the image. */
  bytes: Uint8Array = NO_BYTES;
  slot: Slot | undefined;

  constructor({ program, base, size }: Shape, segments: SegmentState | undefined) {
    this.program = program;
    this.base = base;
    this.size = size;
    this.segments = segments;
  }

  write(data: Program["data"]): void {
    for (const { target, content } of data) {
      if (target) this.bytes.set(content, target.offset - this.base);
    }
  }
}

type SavedSpace = Pick<Space, keyof Shape | "segments" | "bytes">;

export interface SavedSpaces {
  /** By id. */
  readonly spaces: readonly (SavedSpace | undefined)[];
  readonly freeIds: readonly number[];
}

/**
 * If the engine is out of memory, methods that allocate throw an error that `isOutOfMemory`
 * accepts.
 */
export class Spaces {
  /** The memory of init, in whose name the host makes system calls. */
  hostBuffer: Uint8Array = NO_BYTES;
  #spaces: (Space | undefined)[] = [undefined];
  #freeIds: number[] = [];
  readonly #pool: Pool;
  readonly #programs: Programs;
  readonly #images: Images;
  #uses = 0;

  constructor(pool: Pool, programs: Programs, images: Images) {
    this.#programs = programs;
    this.#images = images;
    this.#pool = pool;
  }

  bytesOf(id: number): Uint8Array {
    return id === HOST_SPACE ? this.hostBuffer : this.#spaces[id]!.bytes;
  }

  create(shape: Shape): number {
    const { data, tables, usesServedInstructions } = shape.program;
    const space = new Space(shape, usesServedInstructions ? new SegmentState(tables) : undefined);
    this.#allocate(space);
    if (!space.slot?.isFresh) space.bytes.fill(0);
    space.write(data);
    return this.#register(space);
  }

  /** Copies an address space for fork, and returns the id of the copy. */
  clone(id: number): number {
    const parent = this.#spaces[id]!;
    const child = new Space(parent, parent.segments?.clone());
    this.#allocate(child);
    child.bytes.set(parent.bytes);
    return this.#register(child);
  }

  release(id: number): void {
    this.#vacate(this.#spaces[id]!);
    this.#spaces[id] = undefined;
    this.#freeIds.push(id);
  }

  /** Drops every address space. The kernel must not run again. */
  clear(): void {
    this.#spaces.length = 0;
    this.#images.clear();
    this.hostBuffer = NO_BYTES;
    this.#pool.clear();
  }

  /**
   * `keep` returns either a copy of the bytes, or the same view if the caller only borrows them.
   */
  save(keep: (bytes: Uint8Array) => Uint8Array): SavedSpaces {
    const spaces = this.#spaces.map((space) => {
      if (!space) return undefined;
      const { program, base, size, segments, bytes } = space;
      return { program, base, size, segments: segments?.clone(), bytes: keep(bytes) };
    });
    return { spaces, freeIds: [...this.#freeIds] };
  }

  /**
   * Restoring uses idle slots if there are any, and otherwise parks the spaces. So a copy of a
   * machine that never runs has no instances.
   */
  restore({ spaces, freeIds }: SavedSpaces): void {
    for (const space of this.#spaces) if (space) this.#vacate(space);
    this.#freeIds = [...freeIds];
    this.#spaces = spaces.map((saved) => {
      if (!saved) return undefined;
      const space = new Space(saved, saved.segments?.clone());
      if (this.#pool.hasIdle) this.#allocate(space);
      else space.bytes = this.#images.take(space.size);
      space.bytes.set(saved.bytes);
      return space;
    });
  }

  /**
   * Returns a view of at most `length` bytes at a guest address, which is empty if the address is
   * bad.
   */
  peek(id: number, address: number, length: number): Uint8Array {
    const { bytes, base } = this.#spaces[id]!;
    const offset = (address >>> 0) - base;
    return offset < 0 ? NO_BYTES : bytes.subarray(offset, offset + length);
  }

  /** The space must be in a slot. */
  grow(id: number, bytes: number): void {
    const space = this.#spaces[id]!;
    space.slot!.growTo(space.size + bytes);
    space.size += bytes;
    space.bytes = space.slot!.bytes;
  }

  programOf(id: number): Program {
    return this.#spaces[id]!.program;
  }

  /** The space must be in a slot. Returns what `attachLibrary` in assembly/host.ts does. */
  attachLibrary(commandId: number, id: number, bytes: Uint8Array, address: number): number {
    const space = this.#spaces[id]!;
    const { program, library } = withLibrary(
      commandId,
      space.program,
      bytes,
      address,
      this.#programs,
    );
    space.slot!.extendTo(program);
    const wasAttached = program === space.program;
    space.program = program;
    space.write(library.data);
    return library.linkTable + (wasAttached ? WAS_ATTACHED : 0);
  }

  lowerBase(id: number, base: number): void {
    const space = this.#spaces[id]!;
    const size = space.size + space.base - base;
    if (space.slot && !this.#pool.isMovable(size)) {
      this.#occupy(space, this.#pool.rebase(space.slot, base));
    } else {
      // Park the space. It may then find an idle slot, which is faster than making a new instance.
      const image = this.#images.take(size).fill(0, 0, space.base - base);
      image.set(space.bytes, space.base - base);
      this.#vacate(space);
      space.bytes = image;
    }
    space.base = base;
    space.size = size;
  }

  /** Brings the space into a slot, so that it can run. */
  load(id: number): Slot {
    const space = this.#spaces[id]!;
    const slot = space.slot ?? this.#move(space);
    if (this.#pool.isOutdated(slot)) this.#occupy(space, this.#pool.rebase(slot, slot.base));
    else slot.lastUsed = ++this.#uses;
    return space.slot!;
  }

  /** Switches the space to `program`, which must be a variant of the program that it runs. */
  setProgram(id: number, program: Program): void {
    const space = this.#spaces[id]!;
    if (program === space.program) return;
    if (space.slot) this.#park(space);
    space.program = program;
  }

  /** Moves the space to another slot. */
  migrate(id: number): void {
    this.#move(this.#spaces[id]!);
  }

  #move(space: Space): Slot {
    const slot = this.#makeRoomFor(space);
    slot.bytes.set(space.bytes);
    this.#vacate(space);
    this.#occupy(space, slot);
    return slot;
  }

  #makeRoomFor(space: Space): Slot {
    let slot = this.#pool.acquire(space);
    while (!slot) {
      const victim = this.#pool.chooseVictim()?.space;
      if (!victim) throw new RangeError("the engine has no memory for an instance");
      this.#park(victim);
      slot = this.#pool.acquire(space);
    }
    return slot;
  }

  #park(space: Space): void {
    const image = this.#images.take(space.size);
    image.set(space.bytes);
    this.#vacate(space);
    space.bytes = image;
  }

  /**
   * Allocates the bytes of a new space, without clearing them. A movable space starts out parked if
   * no slot is free. For a larger one, other spaces are parked to make room.
   */
  #allocate(space: Space): void {
    const isMovable = this.#pool.isMovable(space.size);
    const slot = isMovable ? this.#pool.acquire(space) : this.#makeRoomFor(space);
    if (slot) this.#occupy(space, slot);
    else space.bytes = this.#images.take(space.size);
  }

  #occupy(space: Space, slot: Slot): void {
    space.slot = slot;
    space.bytes = slot.bytes;
    slot.space = space;
    slot.lastUsed = ++this.#uses;
    slot.showTables();
  }

  #vacate(space: Space): void {
    if (space.slot) this.#pool.release(space.slot);
    else this.#images.giveBack(space.bytes);
    space.slot = undefined;
  }

  #register(space: Space): number {
    const id = this.#freeIds.pop() ?? this.#spaces.length;
    this.#spaces[id] = space;
    return id;
  }
}
