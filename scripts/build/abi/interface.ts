// The functions between the kernel and the host, as types for the host.
import type { SyscallTable } from "../../../host/abi/types.ts";
import { I32, I64 } from "../../../host/rewrite/binary/opcodes.ts";
import type { Signature as WasmSignature } from "../../../host/rewrite/binary/types.ts";
import { callSignature, SYSCALL_MODULES } from "../../../host/rewrite/imports.ts";
import { KERNEL_FUNCTIONS } from "../../../host/rewrite/runtime.ts";
import { writeAtomically } from "../files.ts";
import { exportedFunctions, type Signature, type Signatures } from "./declarations.ts";

export const KERNEL_INTERFACE = "build/abi/kernel.ts";

const CALL_ADVICE =
  "A call's row in host/abi/ must match a function in assembly/syscalls/, " +
  "which its folder's index.ts exports. See docs/abi.md.";

export async function generateInterface(): Promise<void> {
  const exports = await exportedFunctions("assembly/index.ts");
  const imports = await exportedFunctions("assembly/host.ts");
  for (const { calls, prefix } of SYSCALL_MODULES.values()) checkCalls(calls, prefix, exports);
  for (const [name, signature] of Object.entries(KERNEL_FUNCTIONS))
    checkExport(name, signature, exports, "The rewriter's code calls it.");
  writeAtomically(
    KERNEL_INTERFACE,
    `// The build generates this file from assembly/index.ts and assembly/host.ts. Do not edit it.

export interface KernelFunctions {
${declare(exports, "boolean", "number")}
}

export interface HostFunctions {
${declare(imports, "number", "boolean")}
}
`,
  );
}

/** Throws unless the table's rows and the kernel's exports with that prefix match one to one. */
export function checkCalls(calls: SyscallTable, prefix: string, exports: Signatures): void {
  for (const [name, call] of Object.entries(calls)) {
    // Every call gives its stub a result, even if the guest gets none.
    checkExport(
      prefix + name,
      { ...callSignature(name, call), results: [I32] },
      exports,
      CALL_ADVICE,
    );
  }
  for (const name of exports.keys()) {
    if (name.startsWith(prefix) && !Object.hasOwn(calls, name.slice(prefix.length)))
      throw new Error(`the kernel exports ${name}, which has no row in host/abi/`);
  }
}

function checkExport(
  name: string,
  { params, results }: WasmSignature,
  exports: Signatures,
  advice: string,
): void {
  const spell = (types: readonly number[]) =>
    types.map((type) => ({ [I32]: "i32", [I64]: "i64" })[type]).join(", ");
  const wanted = `${name}(${spell(params)}): ${spell(results) || "void"}`;
  const signature = exports.get(name);
  if (!signature) throw new Error(`the kernel must export ${wanted}. ${advice}`);
  const types = signature.parameters.map(([, type]) => wasmType(type));
  const found = `${name}(${types.join(", ")}): ${wasmType(signature.result)}`;
  if (found !== wanted)
    throw new Error(`the kernel exports ${found}, but callers need ${wanted}. ${advice}`);
}

/** Smaller integers, enums and pointers all travel as `i32`. */
function wasmType(type: string): string {
  if (type === "i64" || type === "u64") return "i64";
  return ["f32", "f64", "void"].includes(type) ? type : "i32";
}

/** JavaScript can give wasm a boolean for a `bool`, but always gets a number from it. */
function declare(functions: Signatures, boolParameter: string, boolResult: string): string {
  const spell = (type: string, bool: string) => {
    if (type === "bool") return bool;
    return type === "void" ? type : wasmType(type) === "i64" ? "bigint" : "number";
  };
  const method = ([name, { parameters, result }]: [string, Signature]) => {
    const list = parameters.map(([label, type]) => `${label}: ${spell(type, boolParameter)}`);
    return `  readonly ${name}: (${list.join(", ")}) => ${spell(result, boolResult)};`;
  };
  return [...functions].map(method).join("\n");
}
