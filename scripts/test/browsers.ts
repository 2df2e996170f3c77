/** Finds the browsers for the tests: the one in a setting, an installed one, or Playwright's. */
import { existsSync } from "node:fs";
import { posix, win32 } from "node:path";
import { onPath, type Program, saysVersion } from "./programs.ts";

interface Places {
  readonly commands: readonly string[];
  readonly linux: readonly string[];
  /** Beneath a folder of applications. */
  readonly darwin: readonly string[];
  readonly win32: readonly string[];
}

const PLACES = {
  chromium: {
    commands: [
      "chromium",
      "chromium-browser",
      "google-chrome",
      "google-chrome-stable",
      "microsoft-edge",
      "microsoft-edge-stable",
    ],
    linux: ["/opt/google/chrome/chrome", "/opt/microsoft/msedge/msedge", "/snap/bin/chromium"],
    darwin: ["Chromium", "Google Chrome", "Microsoft Edge"].map(
      (name) => `${name}.app/Contents/MacOS/${name}`,
    ),
    win32: [
      "Chromium/Application/chrome.exe",
      "Google/Chrome/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ],
  },
  firefox: {
    commands: ["firefox-esr", "firefox"],
    linux: ["/opt/firefox/firefox", "/snap/bin/firefox"],
    darwin: ["Firefox.app/Contents/MacOS/firefox"],
    win32: ["Mozilla Firefox/firefox.exe"],
  },
} satisfies Record<string, Places>;

type Browser = keyof typeof PLACES;

/** Where a system's installers put the browser, which is often not on PATH. */
export function usualPlaces(
  browser: Browser,
  platform: NodeJS.Platform,
  env: NodeJS.ProcessEnv,
): readonly string[] {
  const places: Places = PLACES[browser];
  const beneath = (folders: (string | undefined)[], names: readonly string[], { join } = posix) =>
    names.flatMap((name) => folders.flatMap((folder) => (folder ? join(folder, name) : [])));
  if (platform === "win32") {
    return beneath(
      [env.ProgramFiles, env["ProgramFiles(x86)"], env.LOCALAPPDATA],
      places.win32,
      win32,
    );
  }
  if (platform === "darwin") {
    return beneath(["/Applications", env.HOME && `${env.HOME}/Applications`], places.darwin);
  }
  return places.linux;
}

async function find(browser: Browser): Promise<string | undefined> {
  const setting = `FORKBOX_${browser.toUpperCase()}`;
  const chosen = process.env[setting];
  if (chosen) return chosen;
  const installed = [
    ...PLACES[browser].commands.flatMap((name) => onPath(name)),
    ...usualPlaces(browser, process.platform, process.env),
  ].find(isBrowser);
  if (installed) return installed;
  const downloaded = (await import("playwright-core"))[browser].executablePath();
  const works =
    isBrowser(downloaded) && (browser === "chromium" || (await obeysPuppeteer(downloaded)));
  return works ? downloaded : undefined;
}

/** The tests drive Firefox with Puppeteer, for which Playwright's own build is not made. */
async function obeysPuppeteer(executablePath: string): Promise<boolean> {
  const { launch } = await import("puppeteer-core");
  try {
    await (await launch({ browser: "firefox", executablePath })).close();
    return true;
  } catch {
    return false;
  }
}

/**
 * Ubuntu has scripts of these names that only say how to install a browser, and Playwright's may
 * lack the system's libraries. On Windows, asking for the version would open a window.
 */
function isBrowser(path: string): boolean {
  return existsSync(path) && (process.platform === "win32" || saysVersion(path, /\d+\.\d+/));
}

export const CHROMIUM: Program = {
  title: "Chromium, Chrome or Edge",
  find: () => find("chromium"),
  packages: { "apt-get": "chromium", dnf: "chromium", pacman: "chromium" },
  playwright: "chromium",
};

export const FIREFOX: Program = {
  title: "Firefox",
  find: () => find("firefox"),
  packages: { "apt-get": "firefox-esr", dnf: "firefox", pacman: "firefox" },
  playwright: "firefox",
};
