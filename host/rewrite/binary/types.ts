import { refuseFeature, refuseMalformed } from "../refuse.ts";
import { EXTERNREF, FUNCREF, I32, V128 } from "./opcodes.ts";
import type { Reader } from "./reader.ts";

export interface Signature {
  readonly params: readonly number[];
  readonly results: readonly number[];
}

const TYPED_REFERENCES = [0x63, 0x64];
const EXCEPTION_REFERENCES = [0x69, 0x74];
const FIRST_HEAP_TYPE = 0x6a;
const LAST_HEAP_TYPE = 0x73;

/**
 * Reads a value type. References come back as i32, because a saved frame must be plain data:
 * null is 0, a function is its index plus one, and a guest can obtain no other reference.
 */
export function readValueType(reader: Reader): number {
  const type = reader.byte();
  if (type >= V128 && type <= I32) return type;
  if (type === FUNCREF || type === EXTERNREF) return I32;
  if (TYPED_REFERENCES.includes(type)) refuseFeature("typed function references");
  if (EXCEPTION_REFERENCES.includes(type)) refuseFeature("exception handling");
  if (type >= FIRST_HEAP_TYPE && type <= LAST_HEAP_TYPE) refuseFeature("garbage collection");
  return refuseMalformed(`unknown type 0x${type.toString(16)}`);
}

export const NULL_REFERENCE = 0;
export const referenceTo = (functionIndex: number): number => functionIndex + 1;
export const functionOf = (reference: number): number => reference - 1;
