import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { run } from "../../host/index.ts";
import { rewrite } from "../../host/rewrite/rewrite.ts";
import { launchChromium } from "../support/browsers.ts";
import { FORKING_PROGRAM_OUTPUT, forkingProgram } from "../support/large-program.ts";
import { serveStatically } from "../support/static-server.ts";

/** Runs in the page. */
const RUN = `async (base64, options) => {
  const { run } = await import("/browser/index.js");
  const { stdout, stderr } = await run(Uint8Array.fromBase64(base64), options);
  return { stdout, stderr };
}`;

test("a program above Chromium's 8 MB for the main thread runs there, and as its seed says", async () => {
  const wasm = await forkingProgram(6000);
  expect(rewrite(wasm).bytes.length).toBeGreaterThan(8 << 20);
  const server = await serveStatically(fileURLToPath(new URL("../../dist", import.meta.url)));
  const browser = await launchChromium();
  onTestFinished(async () => {
    await browser.close();
    server.close();
  });
  const page = await browser.newPage();
  await page.goto(server.url);
  const inPage = (options: object) =>
    page.evaluate(
      `(${RUN})(...${JSON.stringify([Buffer.from(wasm).toString("base64"), options])})`,
    );

  expect(await inPage({})).toEqual({ stdout: FORKING_PROGRAM_OUTPUT, stderr: "" });
  const seeded = { seed: 3, strace: true };
  const { stdout, stderr } = await run(wasm, seeded);
  expect(stdout).toBe(FORKING_PROGRAM_OUTPUT);
  expect(await inPage(seeded)).toEqual({ stdout, stderr });
});
