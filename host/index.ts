export { type CompileOptions, type CompileResult, compile } from "./api/compile.ts";
export { type ExploreOptions, explore } from "./api/explore.ts";
export type { FileSystem } from "./api/fs.ts";
export { Machine } from "./api/machine.ts";
export type { CommandOptions, MachineOptions, PtyOptions, SpawnOptions } from "./api/options.ts";
export { type RunOptions, run } from "./api/run.ts";
export type { Dirent, Stats } from "./api/stats.ts";
export type { Subprocess } from "./api/subprocess.ts";
export { type ErrorCode, ForkboxError } from "./errors.ts";
export type { MachineEvent } from "./protocol/events.ts";
export type {
  Descriptor,
  Diagnostic,
  Exit,
  Exploration,
  LimitHit,
  OpenFileInfo,
  Outcome,
  ProcessInfo,
  RunResult,
  StackFrame,
  Usage,
  Wait,
} from "./results.ts";
