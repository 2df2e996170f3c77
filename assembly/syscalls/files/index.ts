export * from "./descriptors";
export * from "./paths";
