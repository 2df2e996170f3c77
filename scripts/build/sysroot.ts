import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { SUBJECTS } from "../../host/abi/subjects.ts";
import { type BinaryFiles, pack } from "../../host/toolchain/files.ts";
import { SYSROOT } from "../../host/toolchain/flags.ts";
import { Workspace } from "../../host/toolchain/llvm.ts";
import { checkDescription, probeWasiLibc } from "./abi/c-checks.ts";
import { GENERATED_HEADERS } from "./abi/generate.ts";
import { exportArguments } from "./exports.ts";
import { hash, hashFiles, listFiles, writeAtomically } from "./files.ts";
import { COMPILER_MANIFEST, compileObjects } from "./objects.ts";
import { type Member, membersToDrop, parseSymbols } from "./overrides.ts";
import { isWrapped, renameDefinitions, wrappedNames } from "./wrapping.ts";

/**
 * These sources become separate object files, which the link command names, not members of libc.a.
 */
const LOOSE_OBJECTS = "guest/libc/objects/";
const BUILTINS = "/usr/lib/wasm32-unknown-wasip1/libclang_rt.builtins.a";
const WASI_LIBC = "/usr/lib/wasm32-wasip1/libc.a";
/** Members of wasi-libc built again so that printf and scanf know `long double`. */
const LONG_DOUBLE = "/usr/lib/wasm32-wasip1/libc-printscan-long-double.a";
const EMPTY_ARCHIVE = "!<arch>\n";

/** Packs our headers, start-up code and libc into the one file that the compiler mounts. */
export async function buildSysroot(): Promise<void> {
  const publicHeaders = readPublicHeaders();
  const headers = { ...publicHeaders, ...readPrivateHeaders() };
  await checkDescription(Object.values(SUBJECTS), headers);
  await probeWasiLibc(headers);
  const sources = listFiles("guest/libc").filter((path) => path.endsWith(".c"));
  const compiled = await compileObjects(sources, headers);
  const objects = Object.entries(compiled);
  const loose = objects.filter(([source]) => source.startsWith(LOOSE_OBJECTS));
  const { archive, exports } = await mergeLibc(objects.filter((object) => !loose.includes(object)));

  const sysroot = {
    ...publicHeaders,
    ...Object.fromEntries(
      loose.map(([source, object]) => [`${SYSROOT}/lib/${basename(source, ".c")}.o`, object]),
    ),
    [`${SYSROOT}/lib/libc.a`]: archive,
    [`${SYSROOT}/lib/libc.exports`]: exports,
    // Hides the toolchain's libdl. The real functions are in libc.
    [`${SYSROOT}/lib/libdl.a`]: EMPTY_ARCHIVE,
    // A new compiler changes the sysroot's digest, and so invalidates every cached result.
    [`${SYSROOT}/compiler.json`]: readFileSync(COMPILER_MANIFEST),
    // So does a change to the code that drives the compiler.
    [`${SYSROOT}/driver.sha256`]: hashFiles(["host/toolchain", "host/rewrite/binary"]),
  };
  const packed = pack(sysroot);
  writeAtomically("dist/sysroot.bin", packed);
  writeAtomically("dist/sysroot-digest.txt", hash([packed]));
}

export function readPublicHeaders(): BinaryFiles {
  const mount = (folder: string) =>
    read(listFiles(folder), (path) => path.replace(folder, `${SYSROOT}/include`));
  return { ...mount("guest/include"), ...mount(GENERATED_HEADERS) };
}

export function readPrivateHeaders(): BinaryFiles {
  return read(listFiles("guest/libc").filter((path) => path.endsWith(".h")));
}

function read(paths: string[], rename = (path: string) => path): BinaryFiles {
  return Object.fromEntries(paths.map((path) => [rename(path), readFileSync(path)]));
}

/** One archive: wasi-libc without the members that we replace or wrap, and our objects. */
async function mergeLibc(
  objects: [source: string, object: Uint8Array][],
): Promise<{ archive: Uint8Array; exports: string }> {
  // A member is known by its base name, so the folders go into the name.
  const members = objects.map(
    ([source, object]) => [`${source.replaceAll("/", "-")}.o`, object] as const,
  );
  const first = new Workspace(Object.fromEntries(members));
  await first.run(["ar", "qcS", "ours.a", ...members.map(([name]) => name)]);
  const ours = await symbols(first, "ours.a");
  const rebuilt = (await symbols(first, LONG_DOUBLE)).map(({ name }) => name);
  await makeArchive(first, "theirs.a", [
    `ADDLIB ${WASI_LIBC}`,
    ...rebuilt.map((name) => `DELETE ${name}`),
    `ADDLIB ${LONG_DOUBLE}`,
  ]);
  const theirs = await symbols(first, "theirs.a");

  const wrapped = wrappedNames(ours, theirs);
  const toRename = theirs.filter((member) => isWrapped(member, wrapped)).map(({ name }) => name);
  await first.run(["ar", "x", "theirs.a", ...toRename]);
  const files = Object.entries(first.files()).map(([name, contents]) => [
    name,
    toRename.includes(name) ? renameDefinitions(contents, wrapped) : contents,
  ]);
  const workspace = new Workspace(Object.fromEntries(files));
  await workspace.run(["ar", "qcS", "renamed.a", ...toRename]);

  const untouched = theirs.filter(({ name }) => !toRename.includes(name));
  const dropped = membersToDrop([...untouched, ...(await symbols(workspace, "renamed.a"))], ours);
  await makeArchive(workspace, "libc.a", [
    "ADDLIB ours.a",
    "ADDLIB theirs.a",
    ...toRename.map((name) => `DELETE ${name}`),
    "ADDLIB renamed.a",
    ...dropped.map((name) => `DELETE ${name}`),
  ]);

  const archive = workspace.files()["libc.a"];
  if (!archive) throw new Error("ar made no libc.a");
  return {
    archive,
    exports: exportArguments([
      ...(await symbols(workspace, "libc.a")),
      ...(await symbols(workspace, BUILTINS)),
    ]),
  };
}

async function symbols(workspace: Workspace, archive: string): Promise<Member[]> {
  workspace.stdout = "";
  await workspace.run(["nm", "--extern-only", "--portability", "--print-file-name", archive]);
  return parseSymbols(workspace.stdout);
}

/** In one script, because the tools' file system cannot replace a file that exists. */
function makeArchive(workspace: Workspace, name: string, steps: string[]): Promise<void> {
  return workspace.run(["ar", "-M"], [`CREATE ${name}`, ...steps, "SAVE"].join("\n"));
}
