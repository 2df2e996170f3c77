import { expect, test } from "vitest";
import { run } from "../../host/index.ts";
import { assemble } from "../support/wat.ts";

const COUNT = "(global.set $n (i32.add (global.get $n) (i32.const 1)))";

/** No loop and no recursion, yet 2^60 calls. */
const CALL_TREE = Array.from({ length: 61 }, (_, level) => {
  const next = level < 60 ? `(call $level${level + 1})` : "";
  return `(func $level${level} ${COUNT} ${next} ${next})`;
}).join("\n");

test.each([
  ["an exponential call tree", `${CALL_TREE} (func $main (call $level0))`],
  ["a tail call to itself", "(func $main (return_call $main))"],
  ["a cycle of tail calls", "(func $main (return_call $other)) (func $other (return_call $main))"],
  [
    "a cycle of indirect tail calls",
    "(table funcref (elem $main)) (func $main (return_call_indirect (i32.const 0)))",
  ],
  ["a loop made by br_table", "(func $main (loop (br_table 0 0 (global.get $n))))"],
  ["a loop in the start function", "(func $main) (func $spin (loop (br 0))) (start $spin)"],
])("the time limit stops %s", async (_name, fields) => {
  const wasm = assemble(`(module
    (memory (export "memory") 1) (global $n (mut i32) (i32.const 0))
    ${fields} (export "_start" (func $main)))`);
  await expect(run(wasm, { timeoutSeconds: 0.1 })).rejects.toMatchObject({ code: "TIME_LIMIT" });
});
