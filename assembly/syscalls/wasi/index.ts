export * from "./describe";
export * from "./io";
export * from "./process";
