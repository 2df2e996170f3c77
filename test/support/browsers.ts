import { type Browser, chromium } from "playwright-core";
import { CHROMIUM, FIREFOX } from "../../scripts/test/browsers.ts";
import { adviceFor } from "../../scripts/test/install.ts";
import type { Program } from "../../scripts/test/programs.ts";

async function pathOf(browser: Program): Promise<string> {
  const path = await browser.find();
  if (!path) throw new Error(`this needs ${browser.title}: ${adviceFor(browser)}`);
  return path;
}

export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: await pathOf(CHROMIUM),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** Through Puppeteer, for Playwright needs a Firefox newer than the ESR. */
export async function launchFirefox(preferences: Record<string, unknown> = {}) {
  const { launch } = await import("puppeteer-core");
  return launch({
    browser: "firefox",
    executablePath: await pathOf(FIREFOX),
    extraPrefsFirefox: preferences,
  });
}
