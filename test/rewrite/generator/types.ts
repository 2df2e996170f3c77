import type { Choices } from "./choices.ts";

export const VALUE_TYPES = ["i32", "i64", "f32", "f64", "v128", "funcref", "externref"] as const;
export type ValueType = (typeof VALUE_TYPES)[number];
export type Types = readonly ValueType[];

/** Every funcref is null or one of these, all `() -> i32`, so calling it tells which it is. */
export const TAGS = ["$tag_plain", "$tag_looping", "$tag_yielding", "$sched_yield"];

const FLOATS = ["0", "-0", "1.5", "-7.25", "0x1p-130", "1e30", "inf", "-inf", "nan", "-nan:0x1234"];

export function someTypes(choose: Choices, most: number): Types {
  return choose.list(0, most, () => choose.pick(VALUE_TYPES));
}

export function sameTypes(left: Types, right: Types): boolean {
  return left.join() === right.join();
}

export function signature(params: Types, results: Types): string {
  return `(param ${params.join(" ")}) (result ${results.join(" ")})`;
}

export function constant(choose: Choices, type: ValueType): string {
  const word = () => choose.below(2 ** 32);
  switch (type) {
    case "i32":
      return `i32.const ${choose.pick([0, 1, -1, -(2 ** 31), choose.below(256), word(), word()])}`;
    case "i64":
      return `i64.const ${choose.oneIn(4) ? -1 : (BigInt(word()) << 32n) | BigInt(word())}`;
    case "f32":
    case "f64":
      return `${type}.const ${choose.oneIn(2) ? choose.pick(FLOATS) : word() / 4099}`;
    case "v128":
      return `v128.const i32x4 ${choose.list(4, 4, word).join(" ")}`;
    case "funcref":
      return choose.oneIn(5) ? "ref.null func" : `ref.func ${choose.pick(TAGS)}`;
    case "externref":
      return "ref.null extern";
  }
}
