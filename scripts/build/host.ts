import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import type { BuildOptions, Plugin } from "esbuild";
import { findCompiler } from "../../host/cli/compiler-files.ts";
import { buildCommandLine } from "./command-line.ts";
import { writeAtomically } from "./files.ts";
import { compilerFiles, packCompilerFile } from "./packed-compiler.ts";

const LIBRARY = { index: "host/index.ts" };
const WORKERS = {
  "compiler-worker": "host/toolchain/worker.ts",
  "machine-worker": "host/engine/worker.ts",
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
  await copyClang("dist/browser/clang");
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

/** The files keep their names: see host/platform/download.ts. `npm pack` leaves this folder out. */
async function copyClang(directory: string): Promise<void> {
  writeAtomically(`${directory}/bundle.js`, readFileSync(join(findCompiler().folder, "bundle.js")));
  await Promise.all(
    compilerFiles().map(async (name) =>
      writeAtomically(`${directory}/${name}`, await packCompilerFile(name)),
    ),
  );
}
