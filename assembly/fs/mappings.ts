// The shared mappings of one address space. libc chooses their addresses, in its heap. Addresses and
// sizes here are whole pages inside the space, unless a comment says otherwise.
import { EACCES, EINVAL, ENOMEM } from "../abi/errno";
import { FILE_BLOCK_BYTES } from "../abi/files";
import { suspend } from "../cpu/context";
import { chargeFuel } from "../fuel";
import { charge, refund } from "../memory/budget";
import { AddressSpace, SharedRegions } from "../memory/space";
import { currentSpace } from "../memory/user";
import { RegularFile } from "./regular-file";
import { Attachment, Mapping, SharedFile } from "./shared-pages";

/** The number of mappings is limited because dispatching a process may visit all of them. */
const MAX_MAPPINGS = 1024;
const MAPPING_BYTES = 512;

// The key of a shared futex combines this bit, the file's id, and the word's index in the file.
const SHARED_KEY: u64 = u64(1) << 63;
const WORD_NUMBER_BITS: u64 = 41;

/** Returns 0 if a range is whole pages of the current space, and otherwise an error. */
export function checkPages(address: u32, size: u32): i32 {
  if (size === 0 || (address | size) % FILE_BLOCK_BYTES !== 0) return -EINVAL;
  return currentSpace.contains(address, size) ? 0 : -ENOMEM;
}

/** Returns the mappings of the current space, or null if it has never had any. */
export function currentMappings(): Mappings | null {
  return changetype<Mappings | null>(currentSpace.mappings);
}

export function ownMappings(): Mappings {
  if (!currentSpace.mappings) currentSpace.mappings = new Mappings(currentSpace);
  return currentMappings()!;
}

export class Mappings extends SharedRegions {
  /** The mappings, sorted by address. */
  private readonly mappings: Mapping[] = [];
  private readonly attachments: Attachment[] = [];
  private hasAliases: bool = false;

  constructor(private readonly space: AddressSpace) {
    super();
  }

  enter(): void {
    const attachments = this.attachments;
    for (let i = 0; i < attachments.length; i++) attachments[i].shared.handTo(attachments[i]);
  }

  /**
   * Copies the mappings for a child, or returns null if memory is short. The child's pages are
   * refreshed from their files when it first runs.
   */
  fork(space: AddressSpace): SharedRegions | null {
    if (!charge(this.mappings.length * MAPPING_BYTES)) return null;
    const copy = new Mappings(space);
    for (let i = 0; i < this.attachments.length; i++) {
      const own = this.attachments[i];
      const attachment = own.shared.attach(space);
      attachment.hasAliases = own.hasAliases;
      copy.attachments.push(attachment);
      for (let j = 0; j < own.mappings.length; j++) {
        copy.insert(partOf(own.mappings[j], own.mappings[j].address, attachment));
      }
    }
    copy.hasAliases = this.hasAliases;
    return copy;
  }

  release(): void {
    for (let i = 0; i < this.attachments.length; i++) {
      const attachment = this.attachments[i];
      attachment.shared.collectFrom(attachment);
      for (let j = 0; j < attachment.mappings.length; j++) attachment.shared.file.mappingRemoved();
      attachment.shared.detach(attachment);
    }
    refund(this.mappings.length * MAPPING_BYTES);
  }

  /** Returns the mapping that contains `address`, which need not be aligned, or null. */
  at(address: u32): Mapping | null {
    const index = this.indexFrom(address);
    return this.startsBefore(index, address + 1) ? this.mappings[index] : null;
  }

  overlaps(address: u32, size: u32): bool {
    return this.startsBefore(this.indexFrom(address), address + size);
  }

  futexKey(address: u32): u64 {
    const mapping = this.at(address);
    if (!mapping) return 0;
    const offset = u64(mapping.first) * FILE_BLOCK_BYTES + (address - mapping.address);
    const file = u64(mapping.attachment.shared.id) << WORD_NUMBER_BITS;
    return SHARED_KEY | file | (offset / sizeof<u32>());
  }

  /**
   * Maps `file`, from page `first`, over whatever was at `address`. Returns 0 or an error. This and
   * the methods that follow work only on the current space.
   */
  map(address: u32, size: u32, file: RegularFile, first: u32, writes: bool, mayWrite: bool): i32 {
    if (!this.chargeMapping()) return -ENOMEM;
    // Hold the file with a temporary attachment, because `unmap` may remove its last mapping.
    const shared = file.startSharing();
    const hold = shared.attach(this.space);
    const end = first + size / FILE_BLOCK_BYTES;
    const error = mayWrite && !file.pin(first, end) ? -ENOMEM : this.unmap(address, size);
    if (error < 0) {
      refund(MAPPING_BYTES);
    } else {
      const attachment = this.attachmentTo(shared);
      shared.handTo(attachment);
      shared.collect(first, end);
      const mapping = new Mapping(attachment, address, first, end, writes, mayWrite);
      this.insert(mapping);
      mapping.renew();
      this.review(attachment);
    }
    shared.detach(hold);
    return error;
  }

  unmap(address: u32, size: u32): i32 {
    if (!this.splitAt(address) || !this.splitAt(address + size)) return -ENOMEM;
    const index = this.indexFrom(address);
    while (this.startsBefore(index, address + size)) {
      const mapping = this.mappings[index];
      const attachment = mapping.attachment;
      attachment.shared.collect(mapping.first, mapping.end);
      this.mappings.splice(index, 1);
      attachment.mappings.splice(attachment.mappings.indexOf(mapping), 1);
      attachment.shared.file.mappingRemoved();
      this.bytes -= mapping.size;
      refund(MAPPING_BYTES);
      this.review(attachment);
    }
    return 0;
  }

  protect(address: u32, size: u32, writes: bool): i32 {
    const end = address + size;
    for (let i = this.indexFrom(address); this.startsBefore(i, end); i++) {
      if (writes && !this.mappings[i].mayWrite) return -EACCES;
    }
    if (!this.splitAt(address) || !this.splitAt(end)) return -ENOMEM;
    this.sync(address, size);
    for (let i = this.indexFrom(address); this.startsBefore(i, end); i++) {
      const mapping = this.mappings[i];
      // Discard anything written while the mapping was read-only, so that it never reaches the
      // file.
      if (writes && !mapping.isWritable) mapping.renew();
      mapping.isWritable = writes;
    }
    return 0;
  }

  /**
   * Writes the changes in a range back to the mapped files, and to other mappings of them. The
   * range need not be aligned, but must not be empty.
   */
  sync(address: u32, size: u32): void {
    for (let i = this.indexFrom(address); this.startsBefore(i, address + size); i++) {
      const mapping = this.mappings[i];
      const first = mapping.pageAt(max(address, mapping.address));
      const last = mapping.pageAt(min(address + size, mapping.endAddress) - 1);
      mapping.attachment.shared.collect(first, last + 1);
    }
  }

  /**
   * Called before the kernel reads or writes a range, which need not be aligned. If the space maps
   * some page twice, this syncs the range now, and suspends the thread so that the next dispatch
   * syncs the rest.
   */
  beforeAccess(address: u32, size: u32): void {
    if (!this.hasAliases) return;
    this.sync(address, size);
    suspend();
  }

  /** The index of the first mapping that ends after `address`. */
  private indexFrom(address: u32): i32 {
    let low = 0;
    for (let high = this.mappings.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (this.mappings[middle].endAddress > address) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private startsBefore(index: i32, address: u32): bool {
    return index < this.mappings.length && this.mappings[index].address < address;
  }

  private chargeMapping(): bool {
    return this.mappings.length < MAX_MAPPINGS && charge(MAPPING_BYTES);
  }

  private insert(mapping: Mapping): void {
    const mappings = this.mappings;
    const index = this.indexFrom(mapping.address);
    chargeFuel(mappings.length);
    for (let i = mappings.push(mapping) - 1; i > index; i--) mappings[i] = mappings[i - 1];
    mappings[index] = mapping;
    mapping.attachment.mappings.push(mapping);
    mapping.attachment.shared.file.mappingAdded();
    this.bytes += mapping.size;
  }

  /** Makes sure that no mapping crosses `address`. Returns false if memory is short. */
  private splitAt(address: u32): bool {
    const mapping = this.at(address);
    if (!mapping || mapping.address === address) return true;
    if (!this.chargeMapping()) return false;
    const upper = partOf(mapping, address, mapping.attachment);
    mapping.end = upper.first;
    this.bytes -= upper.size;
    this.insert(upper);
    return true;
  }

  private attachmentTo(shared: SharedFile): Attachment {
    for (let i = 0; i < this.attachments.length; i++) {
      if (this.attachments[i].shared === shared) return this.attachments[i];
    }
    const attachment = shared.attach(this.space);
    this.attachments.push(attachment);
    return attachment;
  }

  /**
   * Recomputes the aliases after `attachment` gains or loses a mapping. Detaches it if it has none.
   */
  private review(attachment: Attachment): void {
    chargeFuel(this.mappings.length);
    attachment.findAliases();
    this.hasAliases = this.attachments.some((each: Attachment): bool => each.hasAliases);
    if (attachment.mappings.length > 0) return;
    this.attachments.splice(this.attachments.indexOf(attachment), 1);
    attachment.shared.detach(attachment);
  }
}

/** A mapping like `whole`, of its pages from `address` on. */
function partOf(whole: Mapping, address: u32, attachment: Attachment): Mapping {
  const first = whole.pageAt(address);
  return new Mapping(attachment, address, first, whole.end, whole.isWritable, whole.mayWrite);
}
