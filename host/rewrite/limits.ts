/**
 * Limits on a module, far above what real programs need. allowance.ts bounds the work that a module
 * within them can cause.
 */
export const LIMITS = {
  moduleBytes: 64 << 20,
  sections: 10_000,
  types: 100_000,
  imports: 100_000,
  exports: 100_000,
  /** The limit on data segments, and separately on element segments. */
  segments: 100_000,
  functions: 400_000,
  functionBytes: 2 << 20,
  locals: 40_000,
  /** The locals of a function before share-locals.ts has merged them. */
  declaredLocals: 400_000,
  operands: 4_000,
  signatureLength: 900,
  globals: 10_000,
  tables: 64,
  /** In all tables together, and in all element segments. */
  tableEntries: 1 << 20,
  /** In a program and its libraries together. A saved frame has 24 bits for the twin's number. */
  twins: 4_000_000,
  libraries: 256,
  libraryDataBytes: 1 << 30,
  linkInfoBytes: 1 << 20,
  nesting: 20_000,
  /** A twin has a `br_table` with an entry for each site, and engines allow 65,520 entries. */
  sites: 65_000,
  /** Engines refuse a function above 7,654,321 bytes. */
  rewrittenFunctionBytes: 7_500_000,
  /** To compile a function, an engine keeps about 14 bytes for each local in each block. */
  blockLocals: 100_000_000,
  /** What the liveness analysis may hold for one function. */
  livenessBytes: 64 << 20,
  memoryPages: 32_767,
} as const;
