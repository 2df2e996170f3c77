import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { run } from "../host/index.ts";
import { SYSCALL_MODULES } from "../host/rewrite/imports.ts";

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

test("a program of version 1 runs", async () => {
  const result = await run(fixture("program-1.wasm"));
  expect(result).toMatchObject({ stdout: "exec signal thread file\n", status: 0 });
});

test("every import of version 1 keeps its type", () => {
  const imports = [...SYSCALL_MODULES].flatMap(([module, { calls }]) =>
    Object.entries(calls).map(([name, call]) => {
      const types = Object.values(call).map((kind) => (kind === "long" ? "i64" : "i32"));
      return `${module}.${name}(${types.join(" ")})`;
    }),
  );
  const promised = fixture("imports-1.txt").toString().trim().split("\n");
  expect(imports).toEqual(expect.arrayContaining(promised));
});
