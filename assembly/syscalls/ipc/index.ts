export * from "./mappings";
export * from "./posix-queues";
export * from "./segments";
export * from "./semaphores";
export * from "./typed-queues";
