// The kernel's exports. docs/architecture.md is the guide to this folder.
import "./panic";

// For the code that the rewriter adds to a guest
export { endRetry } from "./cpu/block";
export { fuel, getGlobal, setGlobal } from "./cpu/context";
export {
  beginFrame,
  frameSite,
  getResult,
  nextFrame,
  restoreWord,
  saveWord,
  setResult,
} from "./cpu/frames";
// For the host
export { crash, dispatch, dispatchedFuel, dispatchedStackLimit, leave } from "./cpu/scheduler";
export * from "./init";
export { processCount } from "./process/table";
// System calls: see host/abi/
export * from "./syscalls/descriptors";
export * from "./syscalls/files";
export * from "./syscalls/memory";
export * from "./syscalls/process";
export * from "./syscalls/signal";
export * from "./syscalls/time";
export * from "./syscalls/wasi/describe";
export * from "./syscalls/wasi/io";
export * from "./syscalls/wasi/process";
export { nextDeadline } from "./time/timer";
