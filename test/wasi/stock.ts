import { Workspace } from "../../host/toolchain/llvm.ts";

/** Compiles C against the toolchain's own wasi-libc, with nothing of forkbox's. */
export async function compileStock(
  source: string | Record<string, string>,
  level = "-O1",
): Promise<Uint8Array> {
  const workspace = new Workspace(typeof source === "string" ? { "main.c": source } : source);
  const commands = await workspace.plan(["clang", level, "main.c", "-o", "main.wasm"]);
  for (const command of commands) await workspace.run(command);
  return workspace.files()["main.wasm"]!;
}
