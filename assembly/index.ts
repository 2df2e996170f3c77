// The kernel's exports. docs/architecture.md is the guide to this folder.
// biome-ignore-all assist/source/organizeImports: they are grouped by who calls them
import "./panic";

// For the host
export { suspend } from "./cpu/context";
export { isRunnable, runnableAt, runnableCount } from "./cpu/run-queue";
export {
  crash,
  dispatch,
  dispatchedFuel,
  dispatchedStackLimit,
  dispatchThread,
  leave,
  undoDispatch,
} from "./cpu/scheduler";
export { noteTransfer, postponeCall, recordFootprints } from "./explore/footprint";
export { binFilled, initMissedBin } from "./fs/bin";
export * from "./init";
export * from "./inspect/current";
export { describeDescriptors, describeHolders } from "./inspect/descriptors";
export { reportEvents } from "./inspect/events";
export { describeProcesses } from "./inspect/processes";
export { describeThreads } from "./inspect/threads";
export { awaitsSignal, signalCommand } from "./process/command";
export { loadFinished } from "./process/loading";
export { processCount } from "./process/table";
export { expireTimersAt, nextDeadline } from "./time/timer";

// For the code that the rewriter adds to a guest
export { endRetry } from "./cpu/block";
export { fuel } from "./fuel";
export { getGlobal, setGlobal } from "./cpu/context";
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
