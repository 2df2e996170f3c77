import { FORKBOX_CALLS } from "../../../host/abi/forkbox.ts";
import type { ArgumentKind, Syscall } from "../../../host/abi/types.ts";

const C_TYPES: Readonly<Record<ArgumentKind, string>> = {
  int: "int",
  long: "long long",
  size: "__SIZE_TYPE__",
  fd: "int",
  string: "const char *",
  in: "const void *",
  out: "void *",
};

/** The text of <forkbox/syscalls.h>: a C prototype for each import of the module `forkbox`. */
export function syscallHeader(): string {
  const prototypes = Object.entries(FORKBOX_CALLS).map(([name, call]) => prototype(name, call));
  return `// Generated from host/abi/forkbox.ts. A call returns its result, or a negated errno.
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

${prototypes.join("\n")}

#ifdef __cplusplus
}
#endif
`;
}

function prototype(name: string, call: Syscall): string {
  const parameters = Object.entries(call).map(([label, kind]) => `${C_TYPES[kind]} /* ${label} */`);
  return `__attribute__((import_module("forkbox"), import_name("${name}")))
int __sys_${name}(${parameters.join(", ") || "void"});`;
}
