import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { init, WASI } from "@wasmer/wasi";
import { compileStock } from "../test/wasi/stock.ts";
import type { Chromium } from "./chromium.ts";
import { best, compare, inNode, loadProgram } from "./program.ts";
import { formatRatio, formatTime, printHeading, printRow } from "./table.ts";

const CLI = fileURLToPath(new URL("../dist/node/cli.cjs", import.meta.url));
const HELLO = '#include <stdio.h>\nint main(void) { printf("%d\\n", 42); }\n';
const STARTS = 31;

const NODE_WASI_SCRIPT = `
  import { readFileSync } from "node:fs";
  import { WASI } from "node:wasi";
  const args = process.argv.slice(2);
  const wasi = new WASI({ version: "preview1", args, preopens: { "/": "." } });
  const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), wasi.getImportObject());
  wasi.start(instance);`;

/** Gives a function that runs Node in a new folder with these files. */
function nodeAmong(files: Record<string, string | Uint8Array>): (...args: string[]) => string {
  const cwd = mkdtempSync(join(tmpdir(), "forkbox-bench-"));
  process.on("exit", () => rmSync(cwd, { recursive: true }));
  for (const [name, contents] of Object.entries({ ...files, "wasi.mjs": NODE_WASI_SCRIPT })) {
    writeFileSync(join(cwd, name), contents);
  }
  // With NODE_EXTRA_CA_CERTS or the like, Node's own start would hide much of the difference.
  const env = { NODE_NO_WARNINGS: "1", FORKBOX_CACHE_DIR: join(cwd, "cache") };
  return (...args) => execFileSync(process.execPath, args, { cwd, env, encoding: "utf8" });
}

async function onWasmer(wasm: Uint8Array, args: string[]): Promise<string> {
  await init();
  const wasi = new WASI({ args: ["program", ...args], env: {} });
  wasi.instantiate(await WebAssembly.compile(new Uint8Array(wasm)), {});
  wasi.start();
  return wasi.getStdoutString();
}

/** All three run one stock WASI module. */
export async function benchFiles(filter: string, chromium?: Chromium): Promise<void> {
  if (!"open, read, close".includes(filter)) return;
  const { wasm, workloads: args } = await loadProgram("files.c", "", (files) =>
    compileStock(files, "-O2"),
  );
  const node = nodeAmong({ "files.wasm": wasm });
  const [wasmer, nodeWasi, ...ours] = await compare([
    () => onWasmer(wasm, [...args]),
    () => node("wasi.mjs", "files.wasm", ...args),
    () => inNode(wasm, { args }),
    chromium && (() => chromium.run(wasm, { args })),
  ]);
  printHeading(args[0]!, "theirs", "Node", "ratio", "Chromium", "ratio");
  for (const [name, theirs] of [
    ["@wasmer/wasi", wasmer!],
    ["node:wasi", nodeWasi!],
  ] as const) {
    printRow(
      name,
      formatTime(theirs),
      ...ours.flatMap((time) => [formatTime(time), formatRatio(time / theirs)]),
    );
  }
}

export async function benchStartUp(filter: string): Promise<void> {
  if (!"start-up".includes(filter)) return;
  const wasm = await compileStock(HELLO, "-O2");
  // A custom section makes each a module that is not in the cache.
  const unseen = Array.from({ length: STARTS }, (_, round) => [
    `new-${round}.wasm`,
    Uint8Array.of(...wasm, 0, 2, 0, round),
  ]);
  const node = nodeAmong({ "hello.c": HELLO, "hello.wasm": wasm, ...Object.fromEntries(unseen) });
  const commands = [
    ["wasi.mjs", "hello.wasm"],
    [CLI, "run", "hello.wasm"],
    [CLI, "run", "hello.c"],
    [CLI, "run", "new.wasm"],
  ];
  const times = commands.map((): number[] => []);
  for (let round = 0; round < STARTS; round++) {
    for (const [index, command] of commands.entries()) {
      const start = process.hrtime.bigint();
      if (node(...command.map((word) => word.replace(/^new/, `new-${round}`))) !== "42\n")
        throw new Error(`${command.join(" ")} has failed`);
      times[index]!.push(Number(process.hrtime.bigint() - start));
    }
  }
  const [theirs, ...ours] = times.map(best);
  printHeading("start-up, as a whole process", "node:wasi", "forkbox", "ratio");
  for (const [index, time] of ours.entries()) {
    printRow(
      `run ${commands[index + 1]!.at(-1)}`,
      formatTime(theirs!),
      formatTime(time),
      formatRatio(time / theirs!),
    );
  }
}
