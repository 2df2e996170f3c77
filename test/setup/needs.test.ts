import { spawnSync } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { usualPlaces } from "../../scripts/test/browsers.ts";
import { Project } from "../cli/project.ts";

/** It lies with the tests that need Chromium, but starts none. */
const BESIDE_BROWSER_TESTS = "test/web/link.test.ts";
const NEEDS_NOTHING = "test/setup/node.test.ts";
const NEEDS_GIT = "test/setup/line-ends.test.ts";
const GIT = spawnSync("sh", ["-c", "command -v git"], { encoding: "utf8" }).stdout.trim();
const APT_GET = "apt-get update -qq\napt-get install -qq --no-install-recommends";

/** A machine with Node and mock commands, which note how they were called. */
class Host {
  readonly #folder: Project;
  readonly #user: number;

  constructor(commands: Record<string, string>, user = 0) {
    const scripts = Object.entries(commands).map(([name, body]) => [
      `bin/${name}`,
      `#!/bin/sh\necho "${name} $*" >>"$HOME/calls"\nPATH="$PATH:${process.env.PATH}"\n${body}`,
    ]);
    this.#user = user;
    this.#folder = new Project({
      ...Object.fromEntries(scripts),
      calls: "",
      "host.mjs": this.#prelude(),
    });
    for (const [path] of scripts) chmodSync(this.#folder.path(path!), 0o755);
  }

  /** It hides the browsers that this machine has in their usual places. */
  #prelude(): string {
    const places = (["chromium", "firefox"] as const).flatMap((browser) =>
      usualPlaces(browser, process.platform, {}),
    );
    return `
      import fs from "node:fs";
      import { syncBuiltinESMExports } from "node:module";
      const { existsSync } = fs;
      fs.existsSync = (path) => !${JSON.stringify(places)}.includes(path) && existsSync(path);
      syncBuiltinESMExports();
      process.getuid = () => ${this.#user};`;
  }

  get calls(): string {
    return readFileSync(this.#folder.path("calls"), "utf8");
  }

  test(files: string[], settings = {}) {
    const env = {
      PATH: this.#folder.path("bin"),
      HOME: this.#folder.root,
      NO_COLOR: "1",
      ...settings,
    };
    const prelude = `--import=${pathToFileURL(this.#folder.path("host.mjs"))}`;
    const args = [prelude, "scripts/run.js", "scripts/test.ts", ...files];
    return spawnSync(process.execPath, args, { env, encoding: "utf8" });
  }
}

const INSTALLS_GIT = `[ $1 = update ] || ln -s ${GIT} "$HOME/bin/git"`;

test("root gets a missing program from the system's packages, once", () => {
  const host = new Host({ "apt-get": INSTALLS_GIT });
  for (const _ of ["first", "again"]) {
    const { status, stdout } = host.test([NEEDS_GIT]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Test Files +1 passed/)]);
  }
  expect(host.calls).toBe(`${APT_GET} git\n`);
});

test("so does a user whom sudo asks for no password", () => {
  const host = new Host({ "apt-get": INSTALLS_GIT, sudo: 'shift; exec env "$@"' }, 1000);
  expect(host.test([NEEDS_GIT]).status).toBe(0);
  expect(host.calls).toMatch(/^sudo -n env \S+ apt-get install .* git$/m);
});

test("anyone else gets Playwright's browser", () => {
  const download = `
    path=$(${process.execPath} -p 'require("playwright-core").chromium.executablePath()')
    mkdir -p "$(dirname "$path")"; printf '#!/bin/sh\\necho Chromium 1.0' >"$path"; chmod +x "$path"`;
  const host = new Host({ "apt-get": "", sudo: "exit 1", npx: download }, 1000);
  const { status, stderr } = host.test([BESIDE_BROWSER_TESTS]);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining("did not run")]);
  expect(host.calls).toBe("sudo -n true\nnpx playwright-core install chromium\n");
});

const refusing = () => new Host({ "apt-get": "", sudo: "exit 1", npx: "exit 1" }, 1000);

test("with no way to get a program, the rest runs, and the end names what did not", () => {
  const { status, stdout, stderr } = refusing().test([NEEDS_NOTHING, "test/firefox"]);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/Test Files +1 passed \(1\)/)]);
  expect(stderr.trim().split("\n").slice(-3)).toEqual([
    "These tests did not run, because they need Firefox:",
    "  test/firefox/playground.test.ts",
    "To run them: sudo apt-get update -qq && sudo apt-get install -qq --no-install-recommends firefox-esr",
  ]);
});

test("in CI that is a failure, and so it is if nothing is left to run", () => {
  const inCi = refusing().test([NEEDS_NOTHING, "test/firefox"], { CI: "true" });
  expect(inCi).toMatchObject({ status: 1, stderr: expect.stringContaining("left out in CI") });
  expect(refusing().test(["test/firefox"]).status).toBe(1);
});

test("a failing run still fails", () => {
  expect(refusing().test(["test/none"]).status).toBe(1);
});

test("Chrome, Edge and Firefox are looked for where their installers put them", () => {
  const windows = {
    ProgramFiles: "C:\\PF",
    "ProgramFiles(x86)": "C:\\PF86",
    LOCALAPPDATA: "D:\\L",
  };
  expect(usualPlaces("chromium", "win32", windows)).toEqual(
    expect.arrayContaining([
      "D:\\L\\Google\\Chrome\\Application\\chrome.exe",
      "C:\\PF86\\Microsoft\\Edge\\Application\\msedge.exe",
    ]),
  );
  expect(usualPlaces("firefox", "darwin", { HOME: "/Users/a" })).toEqual([
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    "/Users/a/Applications/Firefox.app/Contents/MacOS/firefox",
  ]);
});
