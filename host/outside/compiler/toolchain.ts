/** What only a machine that compiles has to load. */
export { cc } from "../../toolchain/cc.ts";
export { AS_CXX } from "../../toolchain/flags.ts";
