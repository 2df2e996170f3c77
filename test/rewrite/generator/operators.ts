import type { Scope } from "./scope.ts";
import { lines } from "./scope.ts";
import { type Types, VALUE_TYPES, type ValueType } from "./types.ts";

interface Operator {
  readonly params: Types;
  readonly result: ValueType;
  readonly code: string;
}

function group(params: Types, result: ValueType, ...codes: string[]): Operator[] {
  return codes.map((code) => ({ params, result, code }));
}

function named(prefix: string, names: string): string[] {
  return names.split(" ").map((name) => `${prefix}.${name}`);
}

function integerOperators(type: "i32" | "i64"): Operator[] {
  const divisions = named(type, "div_u rem_u rem_s").map(
    (division) => `${type}.const 1 ${type}.or ${division}`,
  );
  return [
    ...group([type], type, ...named(type, "clz ctz popcnt extend8_s extend16_s")),
    ...group([type, type], type, ...named(type, "add sub mul and or xor shl shr_s shr_u rotl")),
    ...group([type, type], type, ...divisions),
    ...group([type, type], "i32", ...named(type, "eq ne lt_s ge_u")),
    ...group([type], "i32", `${type}.eqz`),
    ...group(["f32"], type, ...named(type, "trunc_sat_f32_s trunc_sat_f32_u")),
    ...group(["f64"], type, ...named(type, "trunc_sat_f64_s trunc_sat_f64_u")),
  ];
}

// The bits of a computed NaN are the engine's choice, so `$canonical_*` precedes each look at them.
function floatOperators(type: "f32" | "f64", bits: "i32" | "i64", shape: string): Operator[] {
  const canonical = `call $canonical_${type}`;
  const arithmetic = named(shape, "add mul div min pmax").map(
    (code) => `${code} call $canonical_${shape}`,
  );
  return [
    ...group([type], type, ...named(type, "abs neg sqrt ceil floor trunc nearest")),
    ...group([type, type], type, ...named(type, "add sub mul div min max")),
    ...group([type, type], type, `${canonical} ${type}.copysign`),
    ...group([type, type], "i32", ...named(type, "eq lt ge")),
    ...group(["i32"], type, ...named(type, "convert_i32_s convert_i32_u")),
    ...group(["i64"], type, ...named(type, "convert_i64_s convert_i64_u")),
    ...group([bits], type, `${type}.reinterpret_${bits}`),
    ...group([type], bits, `${canonical} ${bits}.reinterpret_${type}`),
    ...group([type], "v128", `${canonical} ${shape}.splat`),
    ...group(["v128", type], "v128", `${canonical} ${shape}.replace_lane 1`),
    ...group(["v128"], type, `${shape}.extract_lane 0`, `${shape}.extract_lane 1`),
    ...group(["v128", "v128"], "v128", ...arithmetic),
  ];
}

const VECTOR_OPERATORS = [
  ...group(["v128"], "v128", "v128.not", ...named("i8x16", "abs neg popcnt")),
  ...group(["v128"], "v128", ...named("i32x4", "extend_low_i16x8_s trunc_sat_f64x2_u_zero")),
  ...group(["v128"], "v128", "f32x4.convert_i32x4_s", "i16x8.extadd_pairwise_i8x16_u"),
  ...group(["v128", "v128"], "v128", ...named("v128", "and or xor andnot")),
  ...group(["v128", "v128"], "v128", ...named("i8x16", "add swizzle narrow_i16x8_u sub_sat_s")),
  ...group(["v128", "v128"], "v128", ...named("i16x8", "mul avgr_u q15mulr_sat_s lt_s")),
  ...group(["v128", "v128"], "v128", ...named("i32x4", "sub max_u dot_i16x8_s")),
  ...group(["v128", "v128"], "v128", ...named("i64x2", "add mul eq extmul_high_i32x4_u")),
  ...group(["v128", "v128", "v128"], "v128", "v128.bitselect"),
  ...group(["v128", "i32"], "v128", "i8x16.shl", "i16x8.shr_s", "i32x4.shr_u", "i64x2.shl"),
  ...group(["v128", "i32"], "v128", "i8x16.replace_lane 11", "i16x8.replace_lane 5"),
  ...group(["v128", "i64"], "v128", "i64x2.replace_lane 1"),
  ...group(["i32"], "v128", "i8x16.splat", "i16x8.splat", "i32x4.splat"),
  ...group(["i64"], "v128", "i64x2.splat"),
  ...group(["v128"], "i32", "v128.any_true", "i8x16.bitmask", "i32x4.all_true"),
  ...group(["v128"], "i32", "i8x16.extract_lane_s 15", "i16x8.extract_lane_u 2"),
  ...group(["v128"], "i64", "i64x2.extract_lane 0", "i64x2.extract_lane 1"),
];

const OPERATORS: readonly Operator[] = [
  ...integerOperators("i32"),
  ...integerOperators("i64"),
  ...floatOperators("f32", "i32", "f32x4"),
  ...floatOperators("f64", "i64", "f64x2"),
  ...VECTOR_OPERATORS,
  ...group(["i64"], "i32", "i32.wrap_i64"),
  ...group(["i32"], "i64", "i64.extend_i32_s", "i64.extend_i32_u"),
  ...group(["i64"], "i64", "i64.extend32_s"),
  ...group(["f64"], "f32", "f32.demote_f64"),
  ...group(["f32"], "f64", "f64.promote_f32"),
  ...group(["funcref"], "i32", "ref.is_null"),
  ...group(["externref"], "i32", "ref.is_null"),
  ...VALUE_TYPES.flatMap((type) => group([type], type, "nop")),
];

/** An instruction with no effect but its result, after the code for its operands. */
export function operation(scope: Scope, type: ValueType): string {
  const { choose } = scope;
  if (type === "v128" && choose.oneIn(6)) {
    const lanes = choose.list(16, 16, () => choose.below(32));
    return lines(scope.values(type, type), `i8x16.shuffle ${lanes.join(" ")}`);
  }
  const { params, code } = choose.pick(OPERATORS.filter(({ result }) => result === type));
  return lines(scope.values(...params), code);
}

export function selection(scope: Scope, type: ValueType): string {
  const typed = type.endsWith("ref") || scope.choose.oneIn(2);
  return lines(scope.values(type, type, "i32"), typed ? `select (result ${type})` : "select");
}
