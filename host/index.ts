export { ForkboxError } from "./errors.ts";
export { Machine } from "./machine/machine.ts";
export { type RunOptions, type RunResult, run } from "./run.ts";
export { compile } from "./toolchain/compile.ts";
