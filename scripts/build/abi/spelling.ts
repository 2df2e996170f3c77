// What the generators for the kernel and for C have in common.

export const NOTICE = "// The build generates this file from host/abi/. Do not edit it.";

export const snakeCase = (name: string): string =>
  name.replace(/(?<=[a-z])(?=[A-Z])/g, "_").toLowerCase();

/** Large numbers are in hexadecimal. C then takes one with bit 31 for an `unsigned`. */
export const literal = (value: number | bigint): string =>
  value > 255 ? `0x${value.toString(16)}` : String(value);
