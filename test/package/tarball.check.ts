import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { expect, inject, onTestFinished, test } from "vitest";
import { listFiles } from "../../scripts/build/files.ts";
import { ROOT, runIn, TOOLS } from "./commands.ts";
import { testExampleIn } from "./example.ts";

const installed = inject("installed");
const PACKAGE = join(installed, "node_modules/forkbox");

testExampleIn(installed);

test("the command line runs AssemblyScript", async () => {
  writeFileSync(join(installed, "answer.ts"), "console.log((6 * 7).toString());");
  const { stdout } = await runIn(installed, "npx", "--no", "forkbox", "run", "answer.ts");
  expect(stdout).toBe("42\n");
});

test("serve has the playground, and its compiler from the dependency", async () => {
  const server = spawn("node", [join(PACKAGE, "dist/node/cli.cjs"), "serve", "--port", "0"]);
  onTestFinished(() => void server.kill());
  const [address] = String(await once(server.stdout, "data")).match(/http\S+/)!;
  const [version] = readdirSync(join(ROOT, "dist/web/compiler"));
  const packed = await fetch(`${address}compiler/${version}/llvm.core4.wasm.gzip`);
  expect(WebAssembly.validate(gunzipSync(await packed.arrayBuffer()))).toBe(true);
  expect((await fetch(address)).status).toBe(200);
});

test("publint has nothing to say", async () => {
  const { stdout } = await runIn(ROOT, join(TOOLS, "publint"), "--strict", inject("tarball"));
  expect(stdout).toContain("All good");
});

test("the tarball is small, and the optional peer is not installed", () => {
  expect(statSync(inject("tarball")).size).toBeLessThan(4 << 20);
  expect(existsSync(join(installed, "node_modules/@wasmer/wasi"))).toBe(false);
});

test("whatever the code imports is a dependency", () => {
  const { dependencies } = JSON.parse(readFileSync(join(PACKAGE, "package.json"), "utf8"));
  const imported = listFiles(join(PACKAGE, "dist"))
    .filter((path) => path.endsWith(".js") && !path.includes("dist/web/"))
    .flatMap((path) => [
      ...readFileSync(path, "utf8").matchAll(
        /(?:^(?:import .*|}) from |\bimport\()"((?:@[\w-]+\/)?\w[\w:-]*)/gm,
      ),
    ])
    .map((match) => match[1]!)
    .filter((name) => !isBuiltin(name));
  expect(imported).toContain("comlink");
  expect(Object.keys(dependencies)).toEqual(expect.arrayContaining(imported));
});

test.each([
  ["Node", { module: "nodenext", lib: ["es2022"], types: ["node"] }],
  ["a bundler", { module: "preserve", lib: ["es2022", "dom"], types: [] }],
])("the types pass a strict tsc for %s", async (_, options) => {
  // Outside the Vite app, whose page would be reloaded when a tsconfig.json appears.
  const folder = join(inject("scratch"), options.module);
  cpSync(join(ROOT, "test/package/consumer"), folder, { recursive: true });
  cpSync(join(installed, "package.json"), join(folder, "package.json"));
  symlinkSync(join(installed, "node_modules"), join(folder, "node_modules"));
  const typeRoots = [join(ROOT, "node_modules/@types")];
  const compilerOptions = { ...options, typeRoots, target: "es2022", strict: true, noEmit: true };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  expect((await runIn(folder, join(TOOLS, "tsc"))).stdout).toBe("");
});
