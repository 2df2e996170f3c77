// Stock WASI programs must do here what they do on another runtime.
import { readFileSync } from "node:fs";
import { init, WASI } from "@wasmer/wasi";
import { beforeAll, expect, test } from "vitest";
import { run } from "../../host/index.ts";
import { assemble } from "../support/wat.ts";
import { compileStock } from "./stock.ts";

const INPUT = {
  args: ["one", "", "é and space"],
  env: { GREETING: "hello" },
  stdin: "Some input.\n".repeat(500),
};

async function runOnWasmer(wasm: Uint8Array) {
  const wasi = new WASI({ args: ["program", ...INPUT.args], env: INPUT.env });
  wasi.setStdinString(INPUT.stdin);
  wasi.instantiate(await WebAssembly.compile(new Uint8Array(wasm)), {});
  const status = wasi.start();
  return { status, stdout: wasi.getStdoutString(), stderr: wasi.getStderrString() };
}

beforeAll(() => init());

test.each([
  ["files.c", 0],
  ["process.c", 44],
  ["raw.wat", 8],
])("%s does the same on @wasmer/wasi", async (name, status) => {
  const source = readFileSync(new URL(`programs/${name}`, import.meta.url), "utf8");
  const wasm = name.endsWith(".wat") ? assemble(source) : await compileStock(source);
  const reference = await runOnWasmer(wasm);
  expect(reference.status).toBe(status);
  expect(await run(wasm, INPUT)).toMatchObject(reference);
});
