import { DATA_BYTES, dataBase, type Layout, lines } from "./scope.ts";
import { VALUE_TYPES } from "./types.ts";

const CANONICAL_NANS = lines(
  ...["f32", "f64"].map(
    (type) => `(func $canonical_${type} (param $x ${type}) (result ${type})
      (select (local.get $x) (${type}.const nan) (${type}.eq (local.get $x) (local.get $x))))`,
  ),
  ...["f32x4", "f64x2"].map(
    (shape) => `(func $canonical_${shape} (param $x v128) (result v128)
      (v128.or (local.get $x) (${shape}.ne (local.get $x) (local.get $x))))`,
  ),
);

/** `$observe_T` folds a value into `$trace`, so that one wrong bit anywhere changes the output. */
const OBSERVERS = `
  (func $observe_i64 (param $x i64)
    (global.set $trace (i64.rotl
      (i64.mul (i64.add (global.get $trace) (local.get $x)) (i64.const 0x2545f4914f6cdd1d))
      (i64.const 29))))
  (func $observe_i32 (param $x i32) (call $observe_i64 (i64.extend_i32_u (local.get $x))))
  (func $observe_f32 (param $x f32)
    (call $observe_i32 (i32.reinterpret_f32 (call $canonical_f32 (local.get $x)))))
  (func $observe_f64 (param $x f64)
    (call $observe_i64 (i64.reinterpret_f64 (call $canonical_f64 (local.get $x)))))
  (func $observe_v128 (param $x v128)
    (call $observe_i64 (i64x2.extract_lane 0 (local.get $x)))
    (call $observe_i64 (i64x2.extract_lane 1 (local.get $x))))
  (func $observe_externref (param $x externref) (call $observe_i32 (ref.is_null (local.get $x))))
  (func $observe_funcref (param $x funcref)
    (if (ref.is_null (local.get $x)) (then (return_call $observe_i32 (i32.const -1))))
    (table.set $probe (i32.const 0) (local.get $x))
    (call $observe_i32 (call_indirect $probe (result i32) (i32.const 0))))`;

const TAG_FUNCTIONS = `
  (func $tag_plain (result i32) (i32.const 1))
  (func $tag_looping (result i32) (local $n i32)
    (loop (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const 2))))
    (local.get $n))
  (func $tag_yielding (result i32) (i32.add (i32.const 3) (call $yield_by_tail_call)))
  (func $yield_by_tail_call (result i32) (return_call $sched_yield))`;

function tableObserver(table: string): string {
  return `(local.set $slot (table.size ${table}))
    (loop
      (local.set $slot (i32.sub (local.get $slot) (i32.const 1)))
      (call $observe_funcref (table.get ${table} (local.get $slot)))
      (br_if 0 (local.get $slot)))`;
}

/** The fixed functions of every module. They use the bytes just after the data. */
export function runtime(layout: Layout): string {
  const base = dataBase(layout);
  const [iovec, written, trace] = [0, 8, 16].map((offset) => base + DATA_BYTES + offset);
  return `${CANONICAL_NANS}${OBSERVERS}${TAG_FUNCTIONS}
  (func $print (param $address i32) (param $length i32)
    (i32.store (i32.const ${iovec}) (local.get $address))
    (i32.store offset=4 (i32.const ${iovec}) (local.get $length))
    (call $observe_i32 (call_indirect $imports (param i32 i32 i32 i32) (result i32)
      (i32.const 1) (i32.const ${iovec}) (i32.const 1) (i32.const ${written}) (i32.const 0)))
    (call $observe_i32 (i32.load (i32.const ${written}))))
  (func $print_trace
    (i64.store (i32.const ${trace}) (global.get $trace))
    (call $print (i32.const ${trace}) (i32.const 8)))
  (func $print_state (local $slot i32)
    ${lines(...VALUE_TYPES.map((type) => `(call $observe_${type} (global.get $global_${type}))`))}
    (call $print_trace)
    ${lines(...["$tags", "$spare_tags"].map(tableObserver))}
    (call $observe_i32 (table.size $externs))
    (call $print_trace)
    (call $print (i32.const ${base}) (i32.const ${DATA_BYTES}))
    (call $print (i32.sub (i32.shl (memory.size) (i32.const 16)) (i32.const 32)) (i32.const 32)))`;
}
