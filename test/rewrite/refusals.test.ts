import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ForkboxError } from "../../host/errors.ts";
import { run } from "../../host/index.ts";
import { rewrite } from "../../host/rewrite/rewrite.ts";
import { propertyRuns } from "../support/seed.ts";
import { assemble } from "../support/wat.ts";
import { generateModule } from "./generator/module.ts";

const MEMORY = '(memory (export "memory") 1)';
const START = '(func (export "_start"))';
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];

function command(...fields: string[]) {
  return assemble(`(module ${fields.join(" ")})`, { unusual: true });
}

function startingWith(code: string) {
  return command(MEMORY, `(func (export "_start") ${code})`);
}

/** For the types that the assembler does not know. */
function withOnlyType(...type: number[]) {
  return Uint8Array.of(...HEADER, 1, type.length + 1, 1, ...type);
}

/** Asserts that `attempt` fails to load, and gives the one line that says why. */
async function refusal(attempt: () => unknown): Promise<string> {
  const error = await Promise.resolve()
    .then(attempt)
    .catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(ForkboxError);
  expect(error).toMatchObject({ code: "LOAD", message: expect.stringMatching(/^.+$/) });
  return (error as ForkboxError).message;
}

describe("an unsupported feature is refused by name", () => {
  const vector = "(v128.const i64x2 0 0)";
  test.each([
    ["exception handling", "a tag", command(MEMORY, "(tag)", START)],
    ["exception handling", "try", startingWith("try catch_all end")],
    ["exception handling", "try_table", startingWith("try_table end")],
    [
      "atomic waiting",
      "a notify",
      startingWith("(drop (memory.atomic.notify (i32.const 0) (i32.const 1)))"),
    ],
    ["atomic waiting", "dead code", startingWith("return memory.atomic.wait32 drop")],
    ["shared memory", "its flag", command('(memory (export "memory") 1 1 shared)', START)],
    ["memory64", "its flag", command('(memory (export "memory") i64 1)', START)],
    ["multiple memories", "two of them", command(MEMORY, "(memory 1)", START)],
    ["garbage collection", "a struct type", withOnlyType(0x5f, 0)],
    ["garbage collection", "an array type", withOnlyType(0x5e, 0x7f, 1)],
    ["typed function references", "a (ref func) parameter", withOnlyType(0x60, 1, 0x64, 0x70, 0)],
    ["relaxed SIMD", "a swizzle", startingWith(`${vector} ${vector} i8x16.relaxed_swizzle drop`)],
  ])("%s, seen in %s", async (feature, _where, wasm) => {
    expect(await refusal(() => rewrite(wasm))).toContain(feature);
  });
});

describe("a broken module is refused in one line", () => {
  const whole = assemble(generateModule({ seed: 1, size: 10, layout: "plain" }));

  test.each([
    ["an empty file", new Uint8Array()],
    ["text", new TextEncoder().encode("this is not\nWebAssembly")],
    ["another version", Uint8Array.of(...HEADER.slice(0, 4), 2, 0, 0, 0)],
    ["a count of four billion", Uint8Array.of(...HEADER, 1, 5, 0xff, 0xff, 0xff, 0xff, 0x0f)],
    ["a type error", startingWith("(drop (i32.add (i32.const 1) (f32.const 1)))")],
    // These indexes would name something of the rewriter's own if it did not validate first.
    ["a global that it lacks", startingWith("(global.set 0 (i32.const 1))")],
    ["a local that it lacks", startingWith("(loop (local.set 0 (i32.const 1)))")],
    ["a function that it lacks", startingWith("(call 1)")],
  ])("%s", async (_name, wasm) => {
    await refusal(() => rewrite(wasm));
  });

  test("cut short anywhere", async () => {
    for (let length = 0; length < whole.length; length += 7) {
      const cut = whole.slice(0, length);
      if (!WebAssembly.validate(cut)) await refusal(() => rewrite(cut));
    }
  });

  test("with any byte damaged", async () => {
    const position = fc.noBias(fc.nat(whole.length - 1));
    const property = fc.asyncProperty(position, fc.nat(255), async (at, byte) => {
      const damaged = whole.with(at, byte);
      fc.pre(!WebAssembly.validate(damaged));
      await refusal(() => rewrite(damaged));
    });
    await fc.assert(property, propertyRuns(500));
  });
});

describe("a module that is no command is refused", () => {
  const importing = (field: string) => command(`(import ${field})`, MEMORY, START);
  test.each([
    ["_start", command(MEMORY)],
    ["_start", command(MEMORY, '(func (export "_start") (param i32))')],
    ["mystery", importing('"env" "mystery" (func)')],
    ["mystery", importing('"wasi_snapshot_preview1" "mystery" (func)')],
    ["constructor", importing('"forkbox" "constructor" (func)')],
    ["fd_write", importing('"wasi_snapshot_preview1" "fd_write" (func (param f64))')],
    ["counter", importing('"env" "counter" (global i32)')],
  ])("naming %s (%#)", async (culprit, wasm) => {
    expect(await refusal(() => run(wasm))).toContain(culprit);
  });
});
