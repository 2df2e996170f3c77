export * from "./ioctl";
export * from "./outside";
export * from "./ports";
