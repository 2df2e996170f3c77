import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { openChromium } from "./chromium.ts";
import { forkbox } from "./program.ts";
import { printHeading, printRow } from "./table.ts";

/** What a new page fetches from dist/ to run a module in a Worker. */
export async function benchSize(filter: string): Promise<void> {
  if (!"size".includes(filter)) return;
  const chromium = await openChromium();
  await chromium.run((await forkbox.compile("int main(void) {}")).wasm, {});
  await chromium.close();
  const sizes = chromium.fetched
    .filter((path) => /\.(js|wasm)$/.test(path))
    .map((path) => {
      return [
        path,
        gzipSync(readFileSync(new URL(`../dist${path}`, import.meta.url))).length,
      ] as const;
    });
  const total = (suffix: string) =>
    `${(sizes.reduce((sum, [path, size]) => sum + (path.endsWith(suffix) ? size : 0), 0) / 1000).toFixed(1)} KB`;
  printHeading("size, gzipped", "kernel", "host", "together");
  printRow("for a page that runs a .wasm", total(".wasm"), total(".js"), total(""));
}
