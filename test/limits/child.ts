import { execFileSync } from "node:child_process";
import { compile } from "../../host/index.ts";
import { withCheckHeader } from "../support/sources.ts";

export const MIB = 1 << 20;

/** A C file of this folder. */
export async function build(name: string): Promise<Uint8Array> {
  return (await compile(withCheckHeader(new URL(name, import.meta.url)), { flags: ["-O2"] })).wasm;
}

/**
 * Runs the body of an async function in a Node process of its own, whose memory counts neither the
 * compiler nor the test runner. The body sees `Machine`, `run` and `wasm`, and returns plain data.
 */
export function inChildNode<Report>(body: string, wasm: Uint8Array, flags: string[] = []): Report {
  const script = `
    import { buffer } from "node:stream/consumers";
    import { Machine, run } from "${new URL("../../dist/node/index.js", import.meta.url)}";
    const wasm = new Uint8Array(await buffer(process.stdin));
    console.log(JSON.stringify(await (async () => {${body}})()));`;
  const args = [...flags, "--input-type=module", "--eval", script];
  return JSON.parse(execFileSync(process.execPath, args, { input: wasm, encoding: "utf8" }));
}
