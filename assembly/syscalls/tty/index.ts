export { installTerminalDevices } from "../../tty/devices";
export * from "./ioctl";
export * from "./outside";
export * from "./ports";
