/** The parts of the toolchain that are imported on demand, when a guest first uses the compiler. */
export { cc } from "../../toolchain/cc.ts";
export { AS_CXX } from "../../toolchain/flags.ts";
