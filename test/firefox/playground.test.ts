import type { Frame } from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { encodeLink } from "../../host/web/files/link.ts";
import { launchFirefox } from "../support/browsers.ts";
import { embedding, hosted, OPEN_TO_ALL } from "../support/hosts.ts";

const BLOCK_CROSS_SITE_COOKIES = { "network.cookie.cookieBehavior": 1 };
const BLOCK_ALL_COOKIES = { "network.cookie.cookieBehavior": 2 };

async function visit(address: string, preferences = {}) {
  const browser = await launchFirefox(preferences);
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(address);
  return page;
}

const sees = (frame: Frame, selector: string, text: string | RegExp) =>
  expect
    .poll(() => frame.$eval(selector, (found) => found.textContent), { timeout: 100_000 })
    .toMatch(text);

test.each([
  ["as it comes", {}],
  ["with all cookies blocked", BLOCK_ALL_COOKIES],
])("the fork example and the shell run in Firefox %s", async (_, preferences) => {
  const page = await visit(`${(await hosted()).url}web/`, preferences);
  const prints = (text: string | RegExp) => sees(page.mainFrame(), ".xterm-rows", text);
  await page.waitForSelector("#files button");
  await page.click("#run");
  await prints(/parent\sof\sprocess\s3\.\s*Hello\sfrom\sthe\schild/);
  await page.click("#shell");
  await prints("$");
  await page.keyboard.type("seq 40 42 | sort -r | head -1 | sed s/^/answer:/\n");
  await prints("answer:42");
});

test.each([
  ["with cross-site cookies blocked", "", BLOCK_CROSS_SITE_COOKIES],
  ["in a sandbox", 'sandbox="allow-scripts"', {}],
])("an embedded playground compiles %s", async (_, attributes, preferences) => {
  const link = await encodeLink({
    files: { "a.c": "int main(void) { return 42; }" },
    active: "a.c",
  });
  const address = `${(await hosted(OPEN_TO_ALL)).url}web/?compact#${link}`;
  const [, frame] = (await visit(await embedding(address, attributes), preferences)).frames();
  await sees(frame!, "#files", "a.c");
  await frame!.$eval("button#run", (button) => button.click());
  await sees(frame!, "#status", "Exited with status 42.");
});
