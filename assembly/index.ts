// The kernel's exports. docs/architecture.md is the guide to this folder.
// biome-ignore-all assist/source/organizeImports: they are grouped by who calls them
import "./panic";

// For the host
export { hasRunnable } from "./cpu/run-queue";
export { crash, dispatch, dispatchedFuel, dispatchedStackLimit, leave } from "./cpu/scheduler";
export { binFilled, initMissedBin } from "./fs/bin";
export * from "./init";
export { reportEvents } from "./inspect/events";
export { describeProcesses } from "./inspect/processes";
export { awaitsSignal, signalJob } from "./process/job";
export { processCount } from "./process/table";
export { nextDeadline } from "./time/timer";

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

// System calls: see host/abi/
export * from "./syscalls/files";
export * from "./syscalls/ipc";
export * from "./syscalls/net";
export * from "./syscalls/process";
export * from "./syscalls/tty";
export * from "./syscalls/wasi";
