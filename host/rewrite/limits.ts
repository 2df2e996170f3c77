/** Far above real programs, and low enough that no module keeps the rewriter busy for long. */
export const LIMITS = {
  moduleBytes: 64 << 20,
  functions: 400_000,
  locals: 40_000,
  operands: 4_000,
  signatureLength: 900,
  globals: 10_000,
  tables: 64,
  tableEntries: 1 << 20,
  /** In a program and its libraries together. A frame has 24 bits for the number. */
  twins: 4_000_000,
  libraries: 256,
  libraryDataBytes: 1 << 30,
  nesting: 20_000,
  /** Engines refuse a function above 7,654,321 bytes. */
  rewrittenFunctionBytes: 7_500_000,
  /** Words of bit sets that the liveness analysis may touch in one function. */
  livenessWork: 200_000_000,
  memoryPages: 32_767,
} as const;
