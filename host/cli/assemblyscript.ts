import { createRequire } from "node:module";
import { relative } from "node:path";
import { ForkboxError } from "../errors.ts";
import { print } from "./streams.ts";

/** Compiles an AssemblyScript file to a WASI command, whose top-level code is its `main`. */
export async function compileAssemblyScript(path: string): Promise<Uint8Array> {
  const asc = await import("assemblyscript/asc");
  const shim = createRequire(import.meta.url).resolve("@assemblyscript/wasi-shim/asconfig.json");
  const stderr = asc.createMemoryStream();
  let wasm: Uint8Array | undefined;

  // asc joins each path to the working directory, even an absolute one.
  const local = (file: string) => `./${relative(".", file)}`;
  const { error } = await asc.main(
    [local(path), "--config", local(shim), "--outFile", "program.wasm"],
    {
      stderr,
      writeFile(_path, contents) {
        if (contents instanceof Uint8Array) wasm = contents;
      },
    },
  );
  if (error || !wasm) {
    throw new ForkboxError("COMPILE", stderr.toString().trim() || `${path}: ${error?.message}`);
  }
  await print("stderr", stderr.toString());
  return wasm;
}
