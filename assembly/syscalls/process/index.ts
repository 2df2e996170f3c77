export * from "./groups";
export * from "./ids";
export * from "./jump";
export * from "./kill";
export * from "./libraries";
export * from "./lifecycle";
export * from "./list";
export * from "./memory";
export {
  sys_getpriority,
  sys_getrlimit,
  sys_getrusage,
  sys_getsetting,
  sys_setpriority,
  sys_setrlimit,
  sys_setsetting,
} from "./resources";
export * from "./signal";
export * from "./threads";
export * from "./time";
export * from "./timers";
export * from "./wait";
