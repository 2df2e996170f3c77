import type { Syscall } from "../abi/types.ts";
import { SYSCALL_MODULES } from "../rewrite/imports.ts";
import { KERNEL_MODULE } from "../rewrite/runtime.ts";
import type { KernelExports } from "./kernel-exports.ts";

/** A `long` is a bigint. */
export type CallArguments = readonly (number | bigint)[];

export interface KernelCall {
  readonly name: string;
  readonly parameters: Syscall;
  readonly isWasi: boolean;
  readonly make: (...args: CallArguments) => number;
}

/** Stands between guests and the kernel. Returns the call's result. */
export type Gate = (call: KernelCall, args: CallArguments) => number;

/** Without a gate, system calls go straight to the kernel's exports, with no JavaScript between. */
export function importsForGuests(kernel: KernelExports, gate?: Gate): WebAssembly.Imports {
  const exports = kernel as unknown as WebAssembly.Exports;
  const imports: WebAssembly.Imports = { [KERNEL_MODULE]: exports };
  for (const [module, { calls, prefix }] of SYSCALL_MODULES) {
    const bindings = Object.entries(calls).map(([name, parameters]) => {
      const make = exports[prefix + name] as KernelCall["make"];
      const call = { name, parameters, isWasi: prefix === "wasi_", make };
      return [name, gate ? (...args: CallArguments) => gate(call, args) : make];
    });
    imports[module] = Object.fromEntries(bindings);
  }
  return imports;
}
