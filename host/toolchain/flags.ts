/** Where our headers and libraries are in the compiler's file system, from its root. */
export const SYSROOT = ".forkbox";

const KIB = 1024;
/** The host makes the lowest addresses trap, which catches NULL and a stack overflow alike. */
const GUARD_SIZE = 64 * KIB;
const STACK_SIZE = 8 * KIB * KIB;
/** With this on top, a small program's stack and its static data share a wasm page. */
const STACK_SLACK = 16 * KIB;

export const COMPILE_FLAGS: readonly string[] = [
  `-isystem/${SYSROOT}/include`,
  // Fork copies the stack from the stack pointer up, so nothing may live below it. This is
  // -mno-red-zone, which the driver ignores for wasm.
  "-Xclang",
  "-disable-red-zone",
  "-fno-color-diagnostics",
];

/** The toolchain's libc++ is built without exceptions. */
export const CXX_FLAGS: readonly string[] = ["-fno-exceptions"];

export const LINK_FLAGS: readonly string[] = [
  "-nostartfiles",
  `/${SYSROOT}/lib/crt1.o`,
  `-L/${SYSROOT}/lib`,
  "-Wl,--stack-first",
  `-Wl,-z,stack-size=${GUARD_SIZE + STACK_SIZE + STACK_SLACK}`,
  "-Wl,--export=__stack_pointer",
  // Keeps function pointers clear of small constants such as SIG_IGN.
  "-Wl,--table-base=16",
];

export const isCxxSource = (path: string): boolean => /\.(cpp|cc|cxx)$/.test(path);
export const isSource = (path: string): boolean => path.endsWith(".c") || isCxxSource(path);

/** Whether these arguments ask for a program, rather than stopping at an earlier stage. */
export function links(args: readonly string[]): boolean {
  return !args.some((arg) => ["-c", "-E", "-S", "-M", "-MM", "-fsyntax-only"].includes(arg));
}

/** The whole command for the compiler's driver. The user's arguments come last, so they win. */
export function driverCommand(args: readonly string[]): string[] {
  const cxx = args.some(isCxxSource);
  return [
    "clang",
    "--start-no-unused-arguments",
    ...COMPILE_FLAGS,
    ...(cxx ? CXX_FLAGS : []),
    ...(links(args) ? LINK_FLAGS : []),
    "--end-no-unused-arguments",
    ...args,
    // Archives cost a C program nothing, and any object may have come from C++.
    ...(links(args) && (cxx || args.some(isBinaryInput)) ? ["-lc++", "-lc++abi"] : []),
  ];
}

const isBinaryInput = (arg: string): boolean => /\.[oa]$|^-L/.test(arg);
