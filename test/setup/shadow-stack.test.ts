import { readFileSync } from "node:fs";
import * as asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { beforeAll, expect, test } from "vitest";
import { trimShadowStack } from "../../scripts/build/shadow-stack.ts";
import { RESTLESS } from "../collector/restless.ts";

const POINTER = "$~lib/memory/__stack_pointer";

/** Each export holds a new Box in a different way while others are made, and returns its value. */
const SOURCE = `
  class Box {
    constructor(public value: i32) {}
    visit(): void {}
  }
  class BusyBox extends Box {
    visit(): void { churn(); }
  }
  function churn(): i32 {
    for (let i = 0; i < 8; i++) new Box(-1);
    return 0;
  }
  function churnDeeper(): void { churn(); }
  function read(box: Box, extra: i32): i32 { return box.value + extra; }
  function readLater(box: Box): i32 { churn(); return box.value; }
  function onlyReads(a: Box, b: Box): i32 { const c = b; return read(a, 0) + read(c, 0); }
  let callback: () => i32 = churn;

  export function inLocal(): i32 { const box = new Box(7); churnDeeper(); return box.value; }
  export function asArgument(): i32 { return readLater(new Box(7)); }
  export function beforeAnotherArgument(): i32 { return read(new Box(7), churn()); }
  export function acrossIndirectCall(): i32 { const box = new Box(7); callback(); return box.value; }
  export function acrossOverride(): i32 {
    const box = new Box(7);
    const visitor: Box = new BusyBox(0);
    visitor.visit();
    return box.value;
  }
  export function afterTrimmedCall(): i32 {
    const a = new Box(7), b = new Box(1), c = new Box(1);
    const sum = onlyReads(b, c);
    churn();
    return a.value + sum - b.value - c.value;
  }`;
const HOLDERS = [...SOURCE.matchAll(/export function (\w+)/g)].map(([, name]) => name!);

let compiled: string;
let trimmed: string;

beforeAll(async () => {
  const args = ["boxes.ts", "--textFile", "boxes.wast", "--use", "abort=", ...RESTLESS];
  const { error, stderr } = await asc.main(args, {
    readFile(name) {
      if (name === "boxes.ts") return SOURCE;
      return RESTLESS.includes(name) ? readFileSync(name, "utf8") : null;
    },
    writeFile(_name, text) {
      compiled = text as string;
    },
  });
  if (error) throw new Error(stderr.toString());
  trimmed = trimShadowStack(compiled);
});

function call(text: string, name: string): number {
  const module = binaryen.parseText(text);
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(module.emitBinary()));
  module.dispose();
  return exports[name]();
}

function bodyOf(text: string, name: string): string {
  const body = text.split("(func ").find((part) => part.startsWith(`$boxes/${name} `));
  if (!body) throw new Error(`there is no function ${name}`);
  return body;
}

const storesIn = (text: string, name: string) => bodyOf(text, name).split("i32.store").length - 1;

test.each(HOLDERS)("an object survives the collector: %s", (name) => {
  expect(call(trimmed, name)).toBe(7);
});

test.each(HOLDERS)("it would not survive if the roots were missing: %s", (name) => {
  const blind = trimmed.replace(/\(call \$~lib\/rt\/itcms\/visitStack /g, "(drop ");
  expect(call(blind, name)).not.toBe(7);
});

test("a function that cannot allocate loses its frame", () => {
  expect(bodyOf(compiled, "onlyReads")).toContain(POINTER);
  expect(bodyOf(trimmed, "onlyReads")).not.toContain(POINTER);
});

test("one that can keeps its frame, but not the arguments of a call that cannot", () => {
  expect(storesIn(compiled, "readLater")).toBe(2);
  expect(storesIn(trimmed, "readLater")).toBe(1);
});

test("a frame is cleared without memory.fill", () => {
  expect(bodyOf(compiled, "afterTrimmedCall")).toContain("memory.fill");
  expect(bodyOf(trimmed, "afterTrimmedCall")).not.toContain("memory.fill");
});

test.each([
  ["$~lib/rt/itcms/step", "$step", "the collector is not"],
  ["$~stack_check", "$check", "no function has a check of the stack"],
  [POINTER, "$pointer", "no function has a move of the stack pointer"],
  ["memory.fill", "memory.copy", "no function has a frame that is cleared"],
  ["(block (result i32)", "(block $label (result i32)", "no function has a spilled argument"],
  ["i64.store", "f64.store", "boxes/onlyReads uses the stack in an unknown way"],
  ["call_indirect", "return_call_indirect", "it has tail calls"],
])("the build fails if the compiler's %s becomes %s", (before, after, message) => {
  expect(() => trimShadowStack(compiled.replaceAll(before, after))).toThrow(message);
});
