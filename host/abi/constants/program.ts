/** What the linker, libc, the rewriter and the kernel agree on about a compiled program. */
import type { ConstantGroup } from "../types.ts";

export const WASM_PAGE_BYTES = 0x1_0000;

export const STACK_ALIGNMENT = 16;

/** A program is linked with this much room for its stack. */
export const MAX_STACK_BYTES = 0x80_0000;

/** The linker's globals for the C stack, and for a thread's thread-local variables. */
export const STACK_POINTER = "__stack_pointer";
export const THREAD_LOCALS = "__tls_base";

/** Tells the host that the stack comes first in memory, so that it can make low addresses trap. */
export const LAYOUT_MARK = "__forkbox_v1";

/** Asks the host to let functions be called through the wrong type, as they can be on Linux. */
export const LOOSE_CALLS_MARK = "__forkbox_loose_calls";

/** Asks the dynamic linker to bind every function of the module when it loads it. */
export const BIND_NOW_MARK = "__forkbox_bind_now";

/** The function that the linker puts after the user's own, and before libc's. */
export const END_OF_USER_CODE = "__forkbox_user_code_ends";

/** The kernel enters here with a structure on the stack, whose first member takes the structure. */
export const LIBC_ENTRY = "__forkbox_enter";

/** For a symbol in a link table. */
export const BindingFlag = {
  Lazy: 1,
  Weak: 2,
} as const;

/** What the host asks of /bin/cc. All but the last two are answered. */
export const CcRequest = {
  IsFile: 1,
  Read: 2,
  ReadInput: 3,
  Write: 4,
  WriteProgram: 5,
  Print: 6,
  Complain: 7,
  Exit: 8,
} as const;

/** /bin/cc hands the compiler no larger file than these 32 MiB. */
export const MAX_COMPILER_FILE_BYTES = 0x200_0000;

export const PROGRAM_CONSTANTS: readonly ConstantGroup[] = [
  {
    tables: { WasmPage: { WASM_PAGE_BYTES }, StackLayout: { STACK_ALIGNMENT, MAX_STACK_BYTES } },
    type: "u32",
  },
  {
    tables: {
      ExportNames: { LAYOUT_MARK, LOOSE_CALLS_MARK, BIND_NOW_MARK, END_OF_USER_CODE, LIBC_ENTRY },
      CompilerLimits: { MAX_COMPILER_FILE_BYTES },
    },
    only: "c",
  },
  { tables: { BindingFlag, CcRequest }, isEnum: true, only: "c" },
];
