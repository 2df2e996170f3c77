export * from "./describe";
export * from "./io";
export * from "./paths";
export * from "./process";
