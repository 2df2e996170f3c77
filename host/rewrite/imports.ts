import { FORKBOX_CALLS } from "../abi/forkbox.ts";
import type { Syscall, SyscallTable } from "../abi/types.ts";
import { WASI_CALLS } from "../abi/wasi.ts";
import { refuseImport, type WasmModule } from "./binary/module.ts";
import { I32, I64 } from "./binary/opcodes.ts";
import type { Signature } from "./binary/types.ts";

/**
 * The modules that a guest may import from, each with the prefix of the kernel's exports for it.
 */
export const SYSCALL_MODULES: ReadonlyMap<string, { calls: SyscallTable; prefix: string }> =
  new Map([
    ["forkbox", { calls: FORKBOX_CALLS, prefix: "sys_" }],
    ["wasi_snapshot_preview1", { calls: WASI_CALLS, prefix: "wasi_" }],
  ]);

export function callSignature(name: string, call: Syscall): Signature {
  const params = Object.values(call).map((kind) => (kind === "long" ? I64 : I32));
  return { params, results: name === "proc_exit" ? [] : [I32] };
}

/**
 * Refuses any imported function that is not a system call with the right type. So no guest can
 * reach the imports that the rewriter adds.
 */
export function checkImports(module: WasmModule): void {
  module.imports.forEach((entry, index) => {
    if (module.bodies[index]) return;
    const calls = SYSCALL_MODULES.get(entry.module)?.calls ?? {};
    if (!Object.hasOwn(calls, entry.name)) refuseImport(entry, "there is no such system call");
    const { params, results } = callSignature(entry.name, calls[entry.name]!);
    const signature = module.signatures[index]!;
    if (`${signature.params}:${signature.results}` !== `${params}:${results}`) {
      refuseImport(entry, "its type is not that of the system call");
    }
  });
}
