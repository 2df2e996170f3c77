import { copyFileSync, linkSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { basename } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { buildCommandLine } from "./command-line.ts";
import { writeAtomically } from "./files.ts";

const CLANG_FILES = "node_modules/@yowasp/clang/gen";
const LIBRARY = { index: "host/index.ts" };
const WORKERS = {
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
  const entryPoints = { ...LIBRARY, ...WORKERS };
  await bundle("dist/node", [
    { entryPoints, splitting: true, platform: "node", packages: "external" },
  ]);
  await buildCommandLine();
  await bundle("dist/bundler", forBrowsers({ packages: "external" }));
  await bundle("dist/browser", forBrowsers({ plugins: [clangBesideBundle], minify: true }));
  linkClang("dist/browser/clang");
}

/**
 * The page and the Workers share no chunk. A shared one would hold the code that starts the Workers,
 * and Vite refuses a Worker that leads back to itself.
 */
function forBrowsers(options: BuildOptions): BuildOptions[] {
  const parts = Object.entries({ ...LIBRARY, ...WORKERS });
  return parts.map(([name, path]) => ({
    ...options,
    platform: "browser",
    entryPoints: { [name]: path },
    splitting: true,
    chunkNames: `${name}-[name]-[hash]`,
  }));
}

async function bundle(outdir: string, parts: BuildOptions[]): Promise<void> {
  const { build } = await import("esbuild");
  const results = await Promise.all(
    parts.map((options) =>
      build({
        ...options,
        absWorkingDir: process.cwd(),
        outdir,
        bundle: true,
        format: "esm",
        target: "es2022",
        logLevel: "silent",
        write: false,
      }),
    ),
  );
  const outputFiles = results.flatMap((result) => result.outputFiles);
  for (const { path, text } of outputFiles) writeAtomically(path, text);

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
