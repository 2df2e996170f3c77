import { existsSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Plugin } from "vite";
import { findCompiler, PACKED_SUFFIX } from "../../host/cli/compiler-files.ts";
import type * as Library from "../../host/index.ts";
import { hash, writeAtomically } from "./files.ts";
import { OBJECT_CACHE } from "./objects.ts";
import { compilerFiles, packCompilerFile } from "./packed-compiler.ts";

const SITE = "dist/web";
/** host/web/files/examples.ts looks there. */
const EXAMPLES = "build/web";
const FILE_ADDRESS = /new URL\("\.\/(llvm[\w.-]+)", (import\.meta\.url)\)/g;
/**
 * Matches a URL in a function that is never called. Vite would bundle every file that it could
 * name.
 */
const ANY_FILE_ADDRESS = /new URL\(`\.\/\$\{name\}`, import\.meta\.url\)/;

/** Makes the playground, as a site that works from any path of any static host. */
export async function buildWeb(): Promise<void> {
  const { folder, served } = findCompiler();
  const names = compilerFiles();
  const packing = Promise.all(names.map(packCompilerFile));
  await compileExamples();

  const { build } = await import("vite");
  const compilerBytes = names.reduce((sum, name) => sum + statSync(join(folder, name)).size, 0);
  await build({
    configFile: false,
    root: "host/web",
    base: "./",
    logLevel: "error",
    resolve: { alias: { forkbox: resolve("dist/bundler/index.js") } },
    define: { COMPILER_BYTES: compilerBytes },
    plugins: [packedCompiler(served), startCheck()],
    worker: { format: "es", plugins: () => [packedCompiler(served)] },
    build: {
      outDir: resolve(SITE),
      emptyOutDir: true,
      license: { fileName: "licenses.md" },
      assetsInlineLimit: 0,
      cssTarget: ["chrome123", "firefox120", "safari17.5"],
    },
  });
  for (const [index, bytes] of (await packing).entries()) {
    writeAtomically(`${SITE}/${served}/${names[index]}${PACKED_SUFFIX}`, bytes);
  }
}

/**
 * Compiles the examples as the page would, so that a precompiled example runs just like a fresh
 * build.
 */
async function compileExamples(): Promise<void> {
  const library: typeof Library = await import(pathToFileURL("dist/node/index.js").href);
  rmSync(EXAMPLES, { recursive: true, force: true });
  for (const name of readdirSync("examples").filter((name) => name.endsWith(".c"))) {
    const source = readFileSync(`examples/${name}`);
    const cached = `${OBJECT_CACHE}/${hash([readFileSync("dist/sysroot.bin"), name, source])}.wasm`;
    if (!existsSync(cached))
      writeAtomically(cached, (await library.compile({ [name]: source })).wasm);
    writeAtomically(`${EXAMPLES}/${name}.wasm`, readFileSync(cached));
  }
}

/**
 * The script is inline, and ahead of the page's Content-Security-Policy. In a sandboxed iframe,
 * WebKit takes that policy to forbid every script, so no later one could say what is wrong.
 */
function startCheck(): Plugin {
  return {
    name: "start-check",
    async transformIndexHtml(html) {
      const { transform } = await import("esbuild");
      const source = readFileSync("host/web/start-check.ts");
      const { code } = await transform(source, { loader: "ts", format: "iife", minify: true });
      return html.replace('<meta charset="utf-8">', (tag) => `${tag}<script>${code}</script>`);
    },
  };
}

/** Has clang's package fetch its files through host/web/compiler/download.ts. */
function packedCompiler(served: string): Plugin {
  return {
    name: "packed-compiler",
    enforce: "pre",
    transform(code, id) {
      if (!id.endsWith("@yowasp/clang/gen/bundle.js")) return undefined;
      if (!code.match(FILE_ADDRESS) || !code.includes("= globalThis.fetch;")) {
        throw new Error(
          "clang's package no longer fetches its files in the way that the playground expects",
        );
      }
      const loader = JSON.stringify(resolve("host/web/compiler/download.ts"));
      return `import { fetchCompilerFile } from ${loader};\n${code}`
        .replace("= globalThis.fetch;", "= fetchCompilerFile;")
        .replace(FILE_ADDRESS, `new URL(/* @vite-ignore */ "../${served}/$1${PACKED_SUFFIX}", $2)`)
        .replace(ANY_FILE_ADDRESS, "name");
    },
  };
}
