/** What the host and the C of the dynamic linker and of /bin/cc exchange. */
import type { Structure } from "../types.ts";

/** A symbol that a module uses. Its code reads `value`. */
export const Binding = {
  c: "struct binding",
  header: "stddef.h",
  only: "c",
  fields: {
    value: ["u32", "void *value"],
    name: ["u32", "const char *name"],
    flags: ["u32", "unsigned flags"],
  },
} as const satisfies Structure;

export const DefinedSymbol = {
  c: "struct symbol",
  header: "stddef.h",
  only: "c",
  fields: {
    name: ["u32", "const char *name"],
    value: ["u32", "void *value"],
  },
} as const satisfies Structure;

/** What the host puts in memory for each module. */
export const LinkTableHeader = {
  c: "struct link_table",
  header: "stddef.h",
  only: "c",
  fields: {
    /** libc sets this. The module's code calls it for a function that is not bound. */
    resolve: ["u32", "void *(*resolve)(struct binding *)"],
    /** libc sets this too. The module's code calls it for its thread-locals. */
    threadLocals: ["u32", "void *(*thread_locals)(struct link_table *)"],
    usesThreadLocals: ["u32", "int uses_thread_locals"],
    dataBytes: ["u32", "size_t data_size"],
    /** Sets the module's own addresses. It may be NULL. */
    start: ["u32", "void (*start)(void)"],
    /** A list, separated by colons, as is the search path. */
    needed: ["u32", "const char *needed"],
    searchPath: ["u32", "const char *search_path"],
    bindings: ["u32", "struct binding *bindings"],
    bindingCount: ["u32", "size_t binding_count"],
    /** Sorted by name. */
    symbols: ["u32", "struct symbol *symbols"],
    symbolCount: ["u32", "size_t symbol_count"],
  },
} as const satisfies Structure;

/** From the host to /bin/cc. The path and the data follow. */
export const CcRequestHeader = {
  c: "struct cc_request",
  header: "stdint.h",
  only: "c",
  fields: {
    kind: ["u32", "uint32_t kind"],
    pathLength: ["u32", "uint32_t path_length"],
    dataLength: ["u32", "uint32_t data_length"],
  },
} as const satisfies Structure;

/** The data follows, or the text of the error. */
export const CcReplyHeader = {
  c: "struct cc_reply",
  header: "stdint.h",
  only: "c",
  fields: {
    error: ["u32", "uint32_t error"],
    dataLength: ["u32", "uint32_t data_length"],
  },
} as const satisfies Structure;

export const PROGRAM_STRUCTURES = {
  Binding,
  DefinedSymbol,
  LinkTableHeader,
  CcRequestHeader,
  CcReplyHeader,
};
