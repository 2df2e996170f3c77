/** Far above real programs. allowance.ts bounds what a module can cost within them. */
export const LIMITS = {
  moduleBytes: 64 << 20,
  sections: 10_000,
  types: 100_000,
  imports: 100_000,
  exports: 100_000,
  /** Of data, and of elements. */
  segments: 100_000,
  functions: 400_000,
  functionBytes: 2 << 20,
  locals: 40_000,
  /** Before share-locals.ts has merged those that it can. */
  declaredLocals: 400_000,
  operands: 4_000,
  signatureLength: 900,
  globals: 10_000,
  tables: 64,
  /** In all tables together, and in all element segments. */
  tableEntries: 1 << 20,
  /** In a program and its libraries together. A frame has 24 bits for the number. */
  twins: 4_000_000,
  libraries: 256,
  libraryDataBytes: 1 << 30,
  linkInfoBytes: 1 << 20,
  nesting: 20_000,
  /** A twin has a `br_table` of them, and engines refuse one above 65,520. */
  sites: 65_000,
  /** Engines refuse a function above 7,654,321 bytes. */
  rewrittenFunctionBytes: 7_500_000,
  /** To compile a function, an engine keeps about 14 bytes for each local in each block. */
  blockLocals: 100_000_000,
  /** What the liveness analysis may hold for one function. */
  livenessBytes: 64 << 20,
  memoryPages: 32_767,
} as const;
