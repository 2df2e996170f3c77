import { resolve, sep } from "node:path";
import { buffer } from "node:stream/consumers";
import { cc as compileOn, type Output } from "../toolchain/cc.ts";
import { inWorker } from "../toolchain/clang.ts";
import type { Disk } from "../toolchain/disk.ts";
import { isFile, readInput, writeOutput } from "./host-files.ts";
import { print } from "./streams.ts";

/** `forkbox cc` */
export async function cc(words: string[]): Promise<void> {
  for (const output of await runCompiler(words)) writeOutput(output);
}

/** Compiles the host's files and prints the warnings. Returns the outputs, unwritten. */
export async function runCompiler(
  words: readonly string[],
  timeoutSeconds = Infinity,
): Promise<readonly Output[]> {
  const backend = inWorker({ timeoutSeconds });
  const { outputs, stdout, warnings } = await compileOn(hostDisk(), words, backend);
  await print("stderr", warnings);
  await print("stdout", stdout);
  return outputs;
}

function hostDisk(): Disk {
  const slashed = (path: string) => path.replaceAll(sep, "/");
  return {
    directory: slashed(process.cwd()),
    resolve: (folder, path) => slashed(resolve(folder, path)),
    read: async (path) => readInput(path),
    isFile: async (path) => isFile(path),
    readStandardInput: () => buffer(process.stdin),
  };
}
