import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

async function findChromium(): Promise<string> {
  const { FORKBOX_CHROMIUM, PATH = "" } = process.env;
  if (FORKBOX_CHROMIUM) return FORKBOX_CHROMIUM;
  const candidates = NAMES.flatMap((name) => PATH.split(delimiter).map((at) => join(at, name)));
  const installed = candidates.find((path) => existsSync(path));
  return installed ?? (await import("@sparticuz/chromium")).default.executablePath();
}

/** The Chromium named by FORKBOX_CHROMIUM, else one on PATH, else the one that npm installed. */
export async function launchChromium(): Promise<Browser> {
  return chromium.launch({
    executablePath: await findChromium(),
    args: ["--disable-gpu", "--disable-quic"],
  });
}
