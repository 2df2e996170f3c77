import { expect, test } from "vitest";
import { withCheckHeader } from "../../support/sources.ts";
import { Session } from "./session.ts";

const SHELL = withCheckHeader(new URL("shell.c", import.meta.url));
const [CTRL_C, CTRL_D, CTRL_Z] = ["\x03", "\x04", "\x1a"];

function program(body: string) {
  return withCheckHeader(`#include "check.h"\nint main(void) {${body}}`);
}

test("a shell controls its jobs through the user's terminal", async () => {
  const session = new Session("forkbox run main.c", SHELL);
  await session.see("$ ");
  await session.type("spim\x7fn\r", "spim\b \bn\r\nspinning\r\n");
  await session.type(CTRL_Z, "^Zjob: stopped by signal 20\r\n$ ");
  await session.type("bg\r", "bg\r\n$ ");
  await session.type(CTRL_C, "^C");
  await session.type("fg\r", "resumed\r\n");
  await session.type(CTRL_C, "^Cjob: killed by signal 2\r\n$ ");

  await session.type("cat &\rwait\r", "job: stopped by signal 21\r\n$ ");
  await session.type("fg\r", "resumed\r\n");
  await session.type("hello\r", "hello\r\ncat: hello\r\n");
  await session.type(CTRL_D, "job: exited with 0\r\n$ ");

  await session.type("size\r", "30 rows of 100\r\n");
  session.stty("cols", "61");
  await session.see("30 rows of 61\r\n");
  await session.type(CTRL_C, "job: killed by signal 2\r\n$ ");

  await session.type(CTRL_D, "");
  expect(await session.end()).toEqual({ status: 7, isRestored: true });
  expect(session.screen).not.toContain("\r\r");
});

test.each([
  ["SIGTERM", 143],
  ["SIGHUP", 129],
  ["SIGINT", 130],
] as const)("the terminal is restored after %s", async (signal, status) => {
  const session = new Session("forkbox run main.c", SHELL);
  await session.see("$ ");
  await session.type("spin\r", "spinning");
  expect(session.stty("-a")).toContain("-icanon");
  session.signal(signal);
  expect(await session.end()).toEqual({ status, isRestored: true });
});

test("after a signal the terminal is restored and the files are saved", async () => {
  const session = new Session("forkbox sh --out out -c 'echo work >essay; echo done; cat'", {});
  await session.see("done");
  session.signal("SIGTERM");
  expect(await session.end()).toEqual({ status: 143, isRestored: true });
  expect(session.file("out/essay")).toBe("work\n");
});

test("the Backspace of a Windows console erases", async () => {
  const session = new Session(
    "NODE_OPTIONS='-r ./windows.cjs' forkbox sh -c 'echo ask; head -n 1 | od -c'",
    {
      // Node's own modules have looked at the platform by now, so only forkbox is misled.
      "windows.cjs":
        'require("tty"); Object.defineProperty(process, "platform", { value: "win32" });',
    },
  );
  await session.see("ask");
  await session.type("ax\bb\r", "a   b  \\n");
  expect(await session.end()).toEqual({ status: 0, isRestored: true });
});

test("the terminal is restored after a time limit", async () => {
  const session = new Session("forkbox run --timeout 0.2 main.c", SHELL);
  expect(await session.end()).toEqual({ status: 124, isRestored: true });
  expect(session.screen).toContain("time limit");
});

test("a deadlock is reported though the keyboard is open", async () => {
  const session = new Session("forkbox run main.c", program("await_byte(new_pipe());"));
  expect(await session.end()).toEqual({ status: 123, isRestored: true });
});

test("echo and /dev/tty reach the screen when all output is redirected", async () => {
  const ask = program('put(open("/dev/tty", O_WRONLY), "name? "); show_read("name", 0, 9);');
  const session = new Session("forkbox run main.c >out 2>&1", ask);
  await session.see("name? ");
  await session.type("ada\r", "ada\r\n");
  expect(await session.end()).toEqual({ status: 0, isRestored: true });
  expect(session.file("out")).toBe('name: "ada\n"\n');
});

test("output alone can be the terminal", async () => {
  const report = program('SAY("%d %d", isatty(0), isatty(1)); show_read("input", 0, 9);');
  const session = new Session("printf hi | forkbox run main.c", report);
  expect(await session.end()).toEqual({ status: 0, isRestored: true });
  expect(session.screen).toBe('0 1\r\ninput: "hi"\r\n');
});

test("a run in the background that does not read is not stopped", async () => {
  const report = program('SAY("%d %d", isatty(0), isatty(1));');
  const session = new Session("set -m; forkbox run main.c & wait $!", report);
  expect(await session.end()).toEqual({ status: 0, isRestored: true });
  expect(session.screen).toContain("1 1\r\n");
});

test("a run in the background that reads goes on in the foreground", async () => {
  const ask = program('show_read("line", 0, 9);');
  const session = new Session("set -m; forkbox run main.c & wait $!; echo stopped; fg", ask);
  await session.see("stopped\r\n");
  await expect.poll(() => session.stty("-a"), { timeout: 60_000 }).toContain("-icanon");
  await session.type("hi\r", 'hi\r\nline: "hi');
  expect(await session.end()).toEqual({ status: 0, isRestored: true });
});
