export * from "./attributes";
export * from "./descriptors";
export { sys_flock } from "./locks";
export * from "./paths";
