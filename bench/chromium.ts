import { fileURLToPath } from "node:url";
import type * as Library from "../host/index.ts";
import { launchChromium } from "../test/support/browsers.ts";
import { serveStatically } from "../test/support/static-server.ts";
import type { Runner } from "./program.ts";
import { runUnrewritten } from "./unrewritten.ts";

export interface Chromium {
  readonly version: string;
  /** The paths in dist/ that its page has asked for. */
  readonly fetched: readonly string[];
  /** In a Worker, as a page should. */
  readonly run: Runner;
  runUnrewritten(wasm: Uint8Array, args: string[]): Promise<string>;
  close(): Promise<void>;
}

export async function openChromium(): Promise<Chromium> {
  const browser = await launchChromium();
  const server = await serveStatically(fileURLToPath(new URL("../dist", import.meta.url)));
  const page = await browser.newPage();
  await page.goto(server.url);
  return {
    version: browser.version(),
    fetched: server.requested,
    run: (wasm, options) =>
      page.evaluate(
        async ([address, wasm, options]) => {
          const { run }: typeof Library = await import(address);
          return (await run(wasm, { ...options, worker: true })).stdout;
        },
        [`${server.url}browser/index.js`, wasm, options] as const,
      ),
    runUnrewritten: (wasm, args) => page.evaluate(runUnrewritten, { wasm, args }),
    async close() {
      await browser.close();
      server.close();
    },
  };
}
