#!/usr/bin/env node
/** Starts main.ts's bundle from V8's code cache. Compiling it would be a third of a short run. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { readEntry, writeEntry } from "../platform/disk-cache.ts";

/** A hash of that bundle, from scripts/build/command-line.ts. */
declare const MAIN_VERSION: string;

const filename = fileURLToPath(new URL("main.cjs", import.meta.url));
// Each subcommand runs different functions, so each has its own cache entry.
const [command] = process.argv[2]?.match(/^(run|sh|cc|explore)$/) ?? ["other"];
const key = `${MAIN_VERSION}-${command}-${process.version}-${process.arch}`;
const cachedData = readEntry(key);

const source = `(function (require, importModule, OWN_URL) {${readFileSync(filename, "utf8")}\n})`;
const script = new Script(source, { filename, cachedData });
if (!cachedData || script.cachedDataRejected) {
  process.on("exit", () => writeEntry(key, script.createCachedData()));
}
// Code from the cache cannot use `import()` itself.
script.runInThisContext()(createRequire(filename), (name: string) => import(name), import.meta.url);
