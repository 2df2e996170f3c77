import { refuseFeature, refuseMalformed } from "../refuse.ts";
import { ATOMIC_BASE, EMPTY_BLOCK, MISC_BASE, Prefix, SIMD_BASE } from "./opcodes.ts";
import type { Reader } from "./reader.ts";
import { Immediate, immediateOf } from "./shapes.ts";
import { readValueType, type Signature } from "./types.ts";

const FEATURE_OPCODES: Readonly<Record<string, readonly number[]>> = {
  "exception handling": [0x06, 0x07, 0x08, 0x09, 0x0a, 0x18, 0x19, 0x1f],
  "typed function references": [0x14, 0x15, 0xd4, 0xd5, 0xd6],
  "garbage collection": [0xd3, Prefix.gc],
  "wide arithmetic": [19, 20, 21, 22].map((opcode) => MISC_BASE + opcode),
  "atomic waiting": [0, 1, 2].map((opcode) => ATOMIC_BASE + opcode),
};
const GROUP_BASES = [MISC_BASE, SIMD_BASE, ATOMIC_BASE];
const GROUP_SIZE = 0x100;
const EXPLICIT_MEMORY_FLAG = 0x40;
const NO_OPERANDS: Signature = { params: [], results: [] };

/** A cursor over code. One object serves all instructions, since a module has millions. */
export class Instruction {
  readonly reader: Reader;
  opcode = 0;
  /** Where the instruction starts in `reader.bytes`. It ends at `reader.position`. */
  start = 0;
  /** The first immediate: an index, an i32 constant, or the alignment of a load or store. */
  first = 0;
  /** The second immediate: another index, or the offset of a load or store. */
  second = 0;
  /** The targets of a `br_table`, with the default last. */
  labels: number[] = [];
  #blockType: Signature | number = NO_OPERANDS;

  constructor(reader: Reader) {
    this.reader = reader;
  }

  next(): number {
    this.start = this.reader.position;
    this.opcode = this.#readOpcode();
    this.#readImmediates();
    return this.opcode;
  }

  blockSignature(types: readonly Signature[]): Signature {
    return typeof this.#blockType === "number" ? types[this.#blockType]! : this.#blockType;
  }

  #readOpcode(): number {
    const byte = this.reader.byte();
    if (byte < Prefix.misc || byte > Prefix.atomic) return byte;
    const member = this.reader.unsigned();
    if (member < GROUP_SIZE) return member + GROUP_BASES[byte - Prefix.misc]!;
    if (byte === Prefix.simd) refuseFeature("relaxed SIMD");
    return refuseMalformed("unknown instruction");
  }

  #readImmediates(): void {
    const reader = this.reader;
    switch (immediateOf[this.opcode]) {
      case Immediate.none:
        break;
      case Immediate.index:
        this.first = reader.unsigned();
        break;
      case Immediate.i32:
        this.first = reader.signed();
        break;
      case Immediate.memory:
        this.#readAccess();
        break;
      case Immediate.memoryAndLane:
        this.#readAccess();
        reader.skip(1);
        break;
      case Immediate.twoIndexes:
        this.first = reader.unsigned();
        this.second = reader.unsigned();
        break;
      case Immediate.i64:
        reader.skipNumber();
        break;
      case Immediate.blockType:
        this.#blockType = readBlockType(reader);
        break;
      case Immediate.labels:
        this.labels = reader.vector(() => reader.unsigned());
        this.labels.push(reader.unsigned());
        break;
      case Immediate.types:
        reader.vector(() => readValueType(reader));
        break;
      case Immediate.heapType:
        if (reader.peek() < EMPTY_BLOCK) refuseFeature("typed function references");
        readValueType(reader);
        break;
      case Immediate.oneByte:
        reader.skip(1);
        break;
      case Immediate.fourBytes:
        reader.skip(4);
        break;
      case Immediate.eightBytes:
        reader.skip(8);
        break;
      case Immediate.sixteenBytes:
        reader.skip(16);
        break;
      default:
        refuseOpcode(this.opcode);
    }
  }

  #readAccess(): void {
    this.first = this.reader.unsigned();
    if (this.first & EXPLICIT_MEMORY_FLAG) refuseFeature("multiple memories");
    this.second = this.reader.unsigned();
  }
}

function readBlockType(reader: Reader): Signature | number {
  const byte = reader.peek();
  if (byte < EMPTY_BLOCK || byte >= 0x80) return reader.signed();
  if (byte !== EMPTY_BLOCK) return { params: [], results: [readValueType(reader)] };
  reader.skip(1);
  return NO_OPERANDS;
}

function refuseOpcode(opcode: number): never {
  for (const [feature, opcodes] of Object.entries(FEATURE_OPCODES)) {
    if (opcodes.includes(opcode)) refuseFeature(feature);
  }
  return refuseMalformed(`unknown instruction 0x${opcode.toString(16)}`);
}
