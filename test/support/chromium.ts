import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

function findChromium(): string {
  const { FORKBOX_CHROMIUM, PATH = "" } = process.env;
  if (FORKBOX_CHROMIUM) return FORKBOX_CHROMIUM;
  const candidates = NAMES.flatMap((name) => PATH.split(delimiter).map((at) => join(at, name)));
  const installed = candidates.find((path) => existsSync(path));
  if (!installed) throw new Error("install Chromium, or name it in FORKBOX_CHROMIUM");
  return installed;
}

/** The Chromium named by FORKBOX_CHROMIUM, else one on PATH. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}
