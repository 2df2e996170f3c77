/** Which tests need which programs of the host. */
import { CHROMIUM, FIREFOX } from "./browsers.ts";
import {
  BSDTAR,
  DASH,
  GCC,
  GIT,
  GNU_STTY,
  GNU_TAR,
  type Program,
  SCRIPT,
  SH,
  WEBKIT_DRIVER,
  XAUTH,
  XVFB,
} from "./programs.ts";

/** A key is the start of a test file's path. A file needs what all of its rows name. */
const NEEDS: Readonly<Record<string, readonly Program[]>> = {
  "test/browser/": [CHROMIUM],
  "test/browser/hosts": [SH],
  "test/cli/dir": [SH],
  "test/cli/disk": [SH, GNU_TAR, BSDTAR],
  "test/cli/output": [SH],
  "test/cli/storage/": [SH, GNU_TAR, BSDTAR],
  "test/cli/terminal/": [SCRIPT, GNU_STTY],
  "test/firefox/": [FIREFOX],
  "test/limits/cpu": [SH],
  "test/limits/flat": [CHROMIUM],
  "test/linux/": [GCC, DASH],
  "test/package/": [SH, GIT],
  "test/package/serve": [CHROMIUM],
  "test/package/vite": [CHROMIUM],
  "test/setup/line-ends": [GIT],
  "test/setup/needs": [SH, GIT],
  "test/toolchain/browsers": [FIREFOX],
  "test/web/": [CHROMIUM],
  "test/webkit/": [WEBKIT_DRIVER, XVFB, XAUTH],
};

export function needsOf(file: string): Program[] {
  return Object.entries(NEEDS).flatMap(([start, needs]) => (file.startsWith(start) ? needs : []));
}
