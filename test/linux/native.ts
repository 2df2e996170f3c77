import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { Socket } from "node:net";
import { constants, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { PROGRAMS_DIRECTORY, type Program } from "../support/programs.ts";

const NOBODY = 65534;
const USER = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;
const TIME_LIMIT_MS = 20_000;

/** A directory that the unprivileged user owns, removed after the current test. */
function scratchDirectory(): string {
  const directory = fs.mkdtempSync(join(tmpdir(), "forkbox-linux-"));
  if (USER) fs.chownSync(directory, USER.uid, USER.gid);
  onTestFinished(() => fs.rmSync(directory, { recursive: true }));
  return directory;
}

/** Node's own "pipe" is a socket, which a program could tell apart. */
function openPipe(path: string) {
  execFileSync("mkfifo", [path]);
  const reader = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const writer = fs.openSync(path, "w");
  fs.unlinkSync(path);
  return { writer, contents: text(new Socket({ fd: reader, writable: false })) };
}

export function buildWithGcc(
  source: string,
  optimisation: string,
  { libraries, flags }: Pick<Program, "libraries" | "flags"> = { libraries: [], flags: [] },
): string {
  const cwd = scratchDirectory();
  const common = [
    optimisation,
    "-Wall",
    "-Wextra",
    "-Werror",
    "-I",
    PROGRAMS_DIRECTORY,
    "-L.",
    "-Wl,-rpath,.",
  ];
  for (const { name, path, flags } of libraries) {
    execFileSync("gcc", [...common, path, ...flags, "-o", name], { cwd });
  }
  execFileSync("gcc", [...common, source, ...flags, "-o", "program"], { cwd });
  return join(cwd, "program");
}

/** Runs a program in a session of its own, until its last descendant has closed stdout. */
export async function runOnLinux(executable: string, args: string[] = []) {
  const cwd = scratchDirectory();
  for (const name of fs.readdirSync(dirname(executable)).filter((file) => file.endsWith(".so"))) {
    fs.copyFileSync(join(dirname(executable), name), join(cwd, name));
  }
  const [stdout, stderr] = [openPipe(join(cwd, "stdout")), openPipe(join(cwd, "stderr"))];
  const child = spawn(executable, args, {
    ...USER,
    cwd,
    env: {},
    detached: true,
    stdio: ["ignore", stdout.writer, stderr.writer],
  });
  fs.closeSync(stdout.writer);
  fs.closeSync(stderr.writer);

  let timedOut = false;
  const timer = setTimeout(() => {
    timedOut = true;
    if (child.pid) process.kill(-child.pid, "SIGKILL");
  }, TIME_LIMIT_MS);
  try {
    const [code, signal] = await once(child, "exit");
    const status: number = code ?? 128 + constants.signals[signal as NodeJS.Signals];
    const result = { stdout: await stdout.contents, stderr: await stderr.contents, status };
    if (timedOut) throw new Error(`killed at the time limit, after printing:\n${result.stdout}`);
    return result;
  } finally {
    clearTimeout(timer);
  }
}
