import { existsSync, readFileSync } from "node:fs";
import { type BinaryFiles, pack, unpack } from "../../host/toolchain/files.ts";
import { driverCommand, SYSROOT } from "../../host/toolchain/flags.ts";
import { Workspace } from "../../host/toolchain/llvm.ts";
import { hash, listFiles, writeAtomically } from "./files.ts";
import { compileObjects, OBJECT_CACHE } from "./objects.ts";

const BIN = "guest/bin";
/** Each program is a folder. Its names.txt, if it has one, lists the program's names in /bin. */
const PROGRAMS = ["sh", "tools", "cc"];
/** Linked into every program. */
const COMMON = `${BIN}/common`;

/** Packs the programs of /bin into the one file that a machine fetches. */
export async function buildBin(): Promise<void> {
  const sysroot = unpack(readFileSync("dist/sysroot.bin"));
  const programs: BinaryFiles = {};
  for (const program of PROGRAMS) {
    const folder = `${BIN}/${program}`;
    if (!listFiles(folder).some(isSource)) continue;
    const list = `${folder}/names.txt`;
    const names = existsSync(list) ? readFileSync(list, "utf8").trim().split(/\s+/) : [program];
    const objects = { ...(await compile(folder, sysroot)), ...(await compile(COMMON, sysroot)) };
    programs[names.join(" ")] = await link(objects, sysroot);
  }
  writeAtomically("dist/bin.bin", pack(programs));
}

const isSource = (path: string): boolean => path.endsWith(".c");

async function compile(folder: string, sysroot: BinaryFiles): Promise<BinaryFiles> {
  const own = [folder, COMMON].flatMap(listFiles).filter((path) => /\.(h|def|inc)$/.test(path));
  const headers = Object.fromEntries([
    ...Object.entries(sysroot).filter(([path]) => path.startsWith(`${SYSROOT}/include/`)),
    ...own.map((path) => [path, readFileSync(path)] as const),
  ]);
  return compileObjects(listFiles(folder).filter(isSource), headers, [folder, COMMON, BIN]);
}

async function link(compiled: BinaryFiles, sysroot: BinaryFiles): Promise<Uint8Array> {
  const objects = Object.fromEntries(
    Object.entries(compiled).map(([source, object]) => [`${source}.o`, object]),
  );
  const flags = ["-Wl,--strip-debug,--fatal-warnings", "-o", "program"];
  const command = driverCommand([...Object.keys(objects), ...flags], false);
  const inputs = { ...sysroot, ...objects };
  const cached = `${OBJECT_CACHE}/${hash([pack(inputs), ...command])}.wasm`;
  if (!existsSync(cached)) {
    const workspace = new Workspace(inputs);
    for (const step of await workspace.plan(command)) await workspace.run(step);
    const { program } = workspace.files();
    if (!program) throw new Error("wasm-ld made no program");
    writeAtomically(cached, program);
  }
  return readFileSync(cached);
}
