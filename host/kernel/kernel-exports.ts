/** The kernel's instance, as the host sees it. The build generates the types of its functions. */
import type { KernelFunctions } from "../../build/abi/kernel.ts";

export type { HostFunctions } from "../../build/abi/kernel.ts";

export interface KernelExports extends KernelFunctions {
  readonly memory: WebAssembly.Memory;
  readonly fuel: WebAssembly.Global;
  initialize(): void;

  // These two are from AssemblyScript's runtime. scripts/build/kernel.ts exports them.
  readonly heapRoot: WebAssembly.Global;
  addToHeap(root: number, start: number, end: bigint): void;
}
