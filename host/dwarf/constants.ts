/** The numbers of DWARF 4 and 5 that forkbox reads. The standard's names have a prefix, such as DW_TAG_. */

export const Tag = {
  arrayType: 0x01,
  classType: 0x02,
  formalParameter: 0x05,
  pointerType: 0x0f,
  referenceType: 0x10,
  structureType: 0x13,
  inlinedSubroutine: 0x1d,
  subrangeType: 0x21,
  variable: 0x34,
  namespace: 0x39,
} as const;

export const Attribute = {
  location: 0x02,
  name: 0x03,
  byteSize: 0x0b,
  stmtList: 0x10,
  lowPc: 0x11,
  highPc: 0x12,
  abstractOrigin: 0x31,
  count: 0x37,
  dataMemberLocation: 0x38,
  frameBase: 0x40,
  specification: 0x47,
  type: 0x49,
  ranges: 0x55,
  callFile: 0x58,
  callLine: 0x59,
  strOffsetsBase: 0x72,
  addrBase: 0x73,
  rnglistsBase: 0x74,
} as const;

export const Form = {
  addr: 0x01,
  block2: 0x03,
  block4: 0x04,
  data2: 0x05,
  data4: 0x06,
  data8: 0x07,
  string: 0x08,
  block: 0x09,
  block1: 0x0a,
  data1: 0x0b,
  flag: 0x0c,
  sdata: 0x0d,
  strp: 0x0e,
  udata: 0x0f,
  refAddr: 0x10,
  ref1: 0x11,
  ref2: 0x12,
  ref4: 0x13,
  refUdata: 0x15,
  secOffset: 0x17,
  exprloc: 0x18,
  flagPresent: 0x19,
  strx: 0x1a,
  addrx: 0x1b,
  data16: 0x1e,
  lineStrp: 0x1f,
  refSig8: 0x20,
  implicitConst: 0x21,
  loclistx: 0x22,
  rnglistx: 0x23,
  strx1: 0x25,
  strx2: 0x26,
  strx3: 0x27,
  strx4: 0x28,
} as const;

/** The operations of a location expression. */
export const Operation = {
  addr: 0x03,
  plus: 0x22,
  plusUconst: 0x23,
  fbreg: 0x91,
  addrx: 0xa1,
  wasmLocation: 0xed,
} as const;

/** The size of an address, and of an offset into a section. */
export const WORD = 4;
