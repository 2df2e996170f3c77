// The compiler cannot see the host's disk, so the files that it may want are gathered first.
import { dirname, resolve } from "node:path";
import { toText } from "../toolchain/files.ts";
import { type Argument, valuesOf } from "./cc-arguments.ts";
import { isFile, readInput } from "./host-files.ts";

// Conditions are not evaluated: a header too many is harmless. A macro that looks like a file's
// name counts as well, since `#include` may be given it.
const HEADER_NAME =
  /(?:#\s*(?:include|include_next|embed)|#\s*define\s+\w+|__has_include\s*\()\s*["<]([^">\n]+)[">]/g;

/** The named inputs, the headers that they reach and the libraries, by absolute path. */
export function gatherInputs(args: readonly Argument[]): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  const headerFolders = valuesOf(args, "header folder");
  const macroHeaders = valuesOf(args, "macro").flatMap(
    (definition) => /=["<](.+)[">]$/.exec(definition)?.[1] ?? [],
  );

  const addEvery = (name: string, folders: readonly string[]) => {
    for (const path of folders.map((folder) => resolve(folder, name))) if (isFile(path)) add(path);
  };
  const add = (path: string) => {
    if (files.has(resolve(path))) return;
    const contents = readInput(path);
    files.set(resolve(path), contents);
    if (/\.(o|a|so[.\d]*)$/.test(path)) return;
    const named = Array.from(toText(contents).matchAll(HEADER_NAME), ([, name = ""]) => name);
    for (const name of [...named, ...macroHeaders]) {
      addEvery(name, [dirname(path), ...headerFolders]);
    }
  };

  for (const path of valuesOf(args, "input")) add(path);
  for (const name of valuesOf(args, "forced header")) addEvery(name, [".", ...headerFolders]);
  for (const name of valuesOf(args, "library")) {
    for (const ending of ["a", "so"])
      addEvery(`lib${name}.${ending}`, valuesOf(args, "library folder"));
  }
  return files;
}
