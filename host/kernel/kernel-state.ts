/** All of a kernel's state is its memory and its globals, which scripts/build/kernel.ts exports. */
import { WASM_PAGE_BYTES } from "../abi/constants/program.ts";
import type { KernelExports } from "./kernel-exports.ts";

export interface KernelState {
  readonly memory: Uint8Array;
  readonly globals: readonly unknown[];
}

const globalsByKernel = new WeakMap<KernelExports, WebAssembly.Global[]>();

function globalsOf(exports: KernelExports): WebAssembly.Global[] {
  if (!globalsByKernel.has(exports)) {
    const names = Object.keys(exports).filter((name) => /^g\d+$/.test(name));
    globalsByKernel.set(
      exports,
      names.map((name) => Reflect.get(exports, name)),
    );
  }
  return globalsByKernel.get(exports)!;
}

/** Returns the kernel's state. Its `memory` is a view, not a copy. */
export function viewState(exports: KernelExports): KernelState {
  const globals = globalsOf(exports).map(({ value }) => value);
  return { memory: new Uint8Array(exports.memory.buffer), globals };
}

/** Loads a saved state into any instance of the same kernel. */
export function restoreState(exports: KernelExports, { memory, globals }: KernelState): void {
  const missing = memory.length - exports.memory.buffer.byteLength;
  if (missing > 0) exports.memory.grow(missing / WASM_PAGE_BYTES);
  new Uint8Array(exports.memory.buffer).set(memory);
  for (const [index, global] of globalsOf(exports).entries()) global.value = globals[index];
  // A wasm memory cannot shrink, so the surplus is given to the restored heap. Otherwise the heap
  // would ignore it, and grow the memory further after every restore.
  if (missing < 0) {
    exports.addToHeap(exports.heapRoot.value, memory.length, BigInt(memory.length - missing));
  }
}
