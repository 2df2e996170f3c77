import { spawnSync } from "node:child_process";
import { copyFileSync, linkSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { writeAtomically } from "./files.ts";

const CLANG_FILES = "node_modules/@yowasp/clang/gen";
const LIBRARY = {
  index: "host/index.ts",
  "compiler-worker": "host/toolchain/worker.ts",
  "machine-worker": "host/machine/worker.ts",
};

/** A page without an import map cannot resolve a package's name. */
const clangBesideBundle: Plugin = {
  name: "clang-beside-bundle",
  setup(build) {
    build.onResolve({ filter: /^@yowasp\/clang$/ }, () => ({
      path: "./clang/bundle.js",
      external: true,
    }));
  },
};

/** Bundles the host for Node, for a static web server, and for the user's own bundler. */
export async function buildHost(): Promise<void> {
  await bundle("dist/node", {
    entryPoints: { ...LIBRARY, cli: "host/cli/main.ts" },
    platform: "node",
    packages: "external",
  });
  await bundle("dist/bundler", { entryPoints: LIBRARY, platform: "browser", packages: "external" });
  await bundle("dist/browser", {
    entryPoints: LIBRARY,
    platform: "browser",
    plugins: [clangBesideBundle],
  });
  linkClang("dist/browser/clang");
}

export async function buildTypes(): Promise<void> {
  rmSync("dist/types", { recursive: true, force: true });
  const tsc = ["node_modules/typescript/bin/tsc", "--project", "scripts/build/tsconfig.types.json"];
  const { status } = spawnSync(process.execPath, tsc, { stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new Error("the host has type errors");
}

async function bundle(outdir: string, options: BuildOptions): Promise<void> {
  const { build } = await import("esbuild");
  const { outputFiles } = await build({
    ...options,
    absWorkingDir: process.cwd(),
    outdir,
    bundle: true,
    splitting: true,
    format: "esm",
    target: "es2022",
    logLevel: "silent",
    write: false,
  });
  for (const { path, text } of outputFiles) {
    writeAtomically(path, text, text.startsWith("#!") ? 0o755 : 0o644);
  }

  const current = new Set(outputFiles.map(({ path }) => basename(path)));
  for (const name of readdirSync(outdir)) {
    if (name.endsWith(".js") && !current.has(name)) rmSync(`${outdir}/${name}`, { force: true });
  }
}

/** Hard links take no space and any server follows them. `npm pack` leaves this folder out. */
function linkClang(directory: string): void {
  mkdirSync(directory, { recursive: true });
  for (const name of readdirSync(CLANG_FILES)) {
    const [from, to] = [`${CLANG_FILES}/${name}`, `${directory}/${name}`];
    rmSync(to, { force: true });
    try {
      linkSync(from, to);
    } catch {
      copyFileSync(from, to);
    }
  }
}
