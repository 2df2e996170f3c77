export * from "./wasi-poll";
