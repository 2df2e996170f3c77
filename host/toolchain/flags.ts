import { MAX_STACK_BYTES, STACK_POINTER, THREAD_LOCALS } from "../abi/constants/program.ts";

/** Where our headers and libraries are in the compiler's file system, from its root. */
export const SYSROOT = ".forkbox";

const KIB = 1024;
/** The host makes the lowest addresses trap, which catches NULL and a stack overflow alike. */
const GUARD_SIZE = 64 * KIB;
/** With this on top, a small program's stack and its static data share a wasm page. */
const STACK_SLACK = 16 * KIB;

export const COMPILE_FLAGS: readonly string[] = [
  `-isystem/${SYSROOT}/include`,
  // This is -mno-red-zone, which the driver ignores for wasm. So the user's functions always move
  // the stack pointer before they use the stack, and are checked for overflow there. wasi-libc's
  // precompiled leaf functions do use a red zone below the pointer. RED_ZONE in
  // assembly/memory/space.ts leaves room for it, and fork copies it with the whole memory.
  "-Xclang",
  "-disable-red-zone",
  // Otherwise atomic operations and thread-local variables are compiled as plain ones.
  "-matomics",
  // Otherwise the optimiser turns an access through NULL into a trap of another kind, or drops it.
  "-fno-delete-null-pointer-checks",
  "-fno-color-diagnostics",
];

/** The toolchain's libc++ is built without exceptions. */
const CXX_FLAGS: readonly string[] = ["-fno-exceptions"];

/** Makes the driver act as `c++`. */
export const AS_CXX = "--driver-mode=g++";

const PROGRAM_FLAGS: readonly string[] = [
  "-nostartfiles",
  `/${SYSROOT}/lib/crt1.o`,
  `-L/${SYSROOT}/lib`,
  "-Wl,--stack-first",
  `-Wl,-z,stack-size=${GUARD_SIZE + MAX_STACK_BYTES + STACK_SLACK}`,
  `-Wl,--export=${STACK_POINTER}`,
  `-Wl,--export-if-defined=${THREAD_LOCALS}`,
  // Keeps function pointers clear of small constants such as SIG_IGN.
  "-Wl,--table-base=16",
];

const LIBRARY_FLAGS: readonly string[] = [
  "-nostdlib",
  `-L/${SYSROOT}/lib`,
  "-Wl,--no-entry,--unresolved-symbols=import-dynamic,--export-if-defined=__wasm_call_ctors",
  // When it merges strings, wasm-ld misplaces them in a library that has thread-local variables.
  "-Wl,-O0",
];

/** For a library, and for a program that is linked against one. */
const DYNAMIC_FLAGS: readonly string[] = ["-fPIC", "-Wl,--experimental-pic,-Bdynamic"];

const isCxxSource = (path: string): boolean => /\.(cpp|cc|cxx|C|CPP)$/.test(path);
export const isSource = (path: string): boolean => path.endsWith(".c") || isCxxSource(path);

/** Whether these arguments ask for a program, rather than stopping at an earlier stage. */
export function links(args: readonly string[]): boolean {
  return !args.some((arg) => ["-c", "-E", "-S", "-M", "-MM", "-fsyntax-only"].includes(arg));
}

/** gcc's flags that the driver would ignore or misread, and what they mean here. */
const TRANSLATIONS: ReadonlyMap<string, string> = new Map([
  // The driver would ask for shared memory.
  ["-pthread", "-D_REENTRANT"],
  ["-rdynamic", "-Wl,--export-dynamic"],
]);

/** The whole command for the compiler's driver. The user's arguments come last, so they win. */
export function driverCommand(args: readonly string[], hasSharedLibrary: boolean): string[] {
  const cxx = args.some((arg) => isCxxSource(arg) || [AS_CXX, "c++", "-xc++"].includes(arg));
  const isLibrary = args.includes("-shared");
  const isProgram = links(args) && !isLibrary;
  return [
    "clang",
    "--start-no-unused-arguments",
    ...COMPILE_FLAGS,
    "-fvisibility=default",
    // Backtraces need line numbers. The user's own -g0 overrides this.
    ...(args.includes("-S") || args.includes("-E") ? [] : ["-g"]),
    ...(cxx ? CXX_FLAGS : []),
    ...(isProgram ? PROGRAM_FLAGS : []),
    ...(isLibrary ? LIBRARY_FLAGS : []),
    ...(links(args) && (isLibrary || hasSharedLibrary) ? DYNAMIC_FLAGS : []),
    "--end-no-unused-arguments",
    ...args.flatMap((arg) => {
      const meaning = TRANSLATIONS.get(arg);
      return meaning ? ["--start-no-unused-arguments", meaning, "--end-no-unused-arguments"] : arg;
    }),
    // Joined to -Wl, so that a `-x` among the arguments does not apply to it.
    ...(isProgram
      ? [`-Wl,/${SYSROOT}/lib/user_code_ends.o`, `-Wl,/${SYSROOT}/lib/memory_base.o`]
      : []),
    // Any object may have come from C++, and unused archives add nothing to a C program.
    ...(isProgram && (cxx || args.some(isBinaryInput)) ? ["-lc++", "-lc++abi"] : []),
  ];
}

const isBinaryInput = (arg: string): boolean => /\.[oa]$|^-L/.test(arg);
