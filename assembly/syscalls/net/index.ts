export * from "./kqueue";
export * from "./messages";
export * from "./poll";
export * from "./sockets";
export * from "./wasi-poll";
export * from "./wasi-sockets";
