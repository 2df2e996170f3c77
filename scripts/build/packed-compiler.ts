/**
 * Compresses clang's files with gzip. Two of them would exceed the 25 MiB that some static hosts
 * allow.
 */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { findCompiler, PACKED_SUFFIX } from "../../host/cli/compiler-files.ts";
import { hash, writeAtomically } from "./files.ts";
import { OBJECT_CACHE } from "./objects.ts";

/** The files that clang's package fetches. */
export function compilerFiles(): string[] {
  return readdirSync(findCompiler().folder).filter((name) => name.startsWith("llvm"));
}

export async function packCompilerFile(name: string): Promise<Uint8Array> {
  const { folder, served } = findCompiler();
  const cached = `${OBJECT_CACHE}/${hash([`${served}/${name}`])}${PACKED_SUFFIX}`;
  if (!existsSync(cached)) {
    writeAtomically(cached, await promisify(gzip)(readFileSync(join(folder, name))));
  }
  return readFileSync(cached);
}
