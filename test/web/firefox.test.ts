import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { launchFirefox } from "../support/browsers.ts";
import { serveStatically } from "../support/static-server.ts";

test("the fork example and the shell run in Firefox", async () => {
  const server = await serveStatically(fileURLToPath(new URL("../../dist", import.meta.url)));
  const browser = await launchFirefox();
  onTestFinished(async () => {
    await browser.close();
    server.close();
  });
  const page = await browser.newPage();
  const prints = (text: string | RegExp) =>
    expect
      .poll(() => page.$eval(".xterm-rows", (rows) => rows.textContent), { timeout: 60_000 })
      .toMatch(text);

  await page.goto(`${server.url}web/`);
  await page.waitForSelector("#files button");
  await page.click("#run");
  await prints(/parent\sof\sprocess\s3\.\s*Hello\sfrom\sthe\schild/);
  await page.click("#shell");
  await prints("$");
  await page.keyboard.type("seq 40 42 | sort -r | head -1 | sed s/^/answer:/\n");
  await prints("answer:42");
});
