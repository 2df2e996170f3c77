import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function find(setting: string, names: string[]): string {
  const { [setting]: chosen, PATH = "" } = process.env;
  const candidates = names.flatMap((name) => PATH.split(delimiter).map((at) => join(at, name)));
  const installed = chosen || candidates.find((path) => existsSync(path));
  if (!installed) throw new Error(`install ${names[0]}, or name it in ${setting}`);
  return installed;
}

/** The Chromium named by FORKBOX_CHROMIUM, else one on PATH. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: find("FORKBOX_CHROMIUM", NAMES),
    args: ["--disable-gpu", "--disable-quic"],
  });
}

/** Through Puppeteer, for Playwright needs a Firefox newer than the ESR. */
export async function launchFirefox() {
  const { launch } = await import("puppeteer-core");
  return launch({
    browser: "firefox",
    executablePath: find("FORKBOX_FIREFOX", ["firefox-esr", "firefox"]),
  });
}
