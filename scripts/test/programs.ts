/** The programs of the host that tests use, apart from Chromium and Firefox. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export type PackageManager = "apt-get" | "dnf" | "pacman";

export interface Program {
  readonly title: string;
  /** Its path, if it is installed and is the right one. */
  find(): Promise<string | undefined>;
  /** The names of its packages, with spaces between them. */
  readonly packages: Partial<Record<PackageManager, string>>;
  /** Its name for `playwright-core install`. */
  readonly playwright?: string;
  /** What to do on a system that has none of those packages. */
  readonly advice?: string;
}

/** Every file of that name in the folders of PATH, first to last. */
export function onPath(name: string, { PATH = "" } = process.env): string[] {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  const folders = PATH.split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, file)).filter((path) => existsSync(path));
}

export function saysVersion(path: string, version: RegExp): boolean {
  const { status, stdout } = spawnSync(path, ["--version"], { encoding: "utf8" });
  return status === 0 && version.test(stdout);
}

/** The tests call it by name, so only the first on PATH counts. */
function command(name: string, version?: RegExp): Program["find"] {
  return async () => {
    const [path] = onPath(name);
    return path && (!version || saysVersion(path, version)) ? path : undefined;
  };
}

const everywhere = (name: string) => ({ "apt-get": name, dnf: name, pacman: name });
const ON_LINUX = "use Linux, or WSL on Windows";

export const SH: Program = {
  title: "a Unix system's sh and tools",
  find: process.platform === "win32" ? async () => undefined : command("sh"),
  packages: {},
  advice: "use WSL on Windows",
};

export const GNU_TAR: Program = {
  title: "GNU tar",
  find: command("tar", /GNU tar/),
  packages: everywhere("tar"),
  advice: "put GNU tar first on PATH as tar (on macOS: brew install gnu-tar, and use its gnubin)",
};

export const BSDTAR: Program = {
  title: "bsdtar",
  find: command("bsdtar"),
  packages: { "apt-get": "libarchive-tools", dnf: "bsdtar", pacman: "libarchive" },
  advice: "install libarchive's bsdtar",
};

export const SCRIPT: Program = {
  title: "script from util-linux",
  find: command("script", /util-linux/),
  packages: { "apt-get": "bsdutils", dnf: "/usr/bin/script", pacman: "util-linux" },
  advice: ON_LINUX,
};

export const GNU_STTY: Program = {
  title: "GNU stty",
  find: command("stty", /coreutils/),
  packages: everywhere("coreutils"),
  advice: ON_LINUX,
};

export const GIT: Program = { title: "git", find: command("git"), packages: everywhere("git") };

export const DASH: Program = { title: "dash", find: command("dash"), packages: everywhere("dash") };

export const GCC: Program = {
  title: "gcc, with Linux's headers",
  async find() {
    const input = "#include <sys/epoll.h>";
    return spawnSync("gcc", ["-E", "-"], { input }).status === 0 ? onPath("gcc")[0] : undefined;
  },
  packages: { "apt-get": "gcc libc6-dev", dnf: "gcc", pacman: "gcc" },
  advice: ON_LINUX,
};

const ON_DEBIAN = "use Debian or Ubuntu";

export const WEBKIT_DRIVER: Program = {
  title: "WebKitGTK's WebDriver",
  find: command("WebKitWebDriver"),
  packages: { "apt-get": "webkit2gtk-driver" },
  advice: ON_DEBIAN,
};

export const XVFB: Program = {
  title: "xvfb-run",
  find: command("xvfb-run"),
  packages: { "apt-get": "xvfb" },
  advice: ON_DEBIAN,
};

export const XAUTH: Program = {
  title: "xauth",
  find: command("xauth"),
  packages: { "apt-get": "xauth" },
  advice: ON_DEBIAN,
};
