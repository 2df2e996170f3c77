export * from "./lifecycle";
export * from "./memory";
export * from "./signal";
export * from "./time";
