import { expect, test } from "vitest";
import { ENDLESS_SOURCE } from "../../machine/compiler/inside.ts";
import { Session } from "./session.ts";

const [CTRL_C, CTRL_D, CTRL_Z] = ["\x03", "\x04", "\x1a"];
const PROMPT = "ready> ";

const DOUBLER = [
  "cat > double.c <<'END'",
  "#include <stdio.h>",
  "int main(void) {",
  "  setvbuf(stdout, NULL, _IOLBF, 0);",
  '  for (int n; scanf("%d", &n) == 1;) printf("got %d\\n", 2 * n);',
  "}",
];

async function openShell(files: Record<string, string> = {}): Promise<Session> {
  const session = new Session(`forkbox sh --dir . --env 'PS1=${PROMPT}' --env 'PS2=more> '`, files);
  await session.see(PROMPT);
  return session;
}

test("a program is written, compiled, run in a pipeline, stopped and resumed", async () => {
  const session = await openShell();
  for (const line of DOUBLER) await session.type(`${line}\r`, "more> ");
  await session.type("END\r", PROMPT);
  await session.type("cc double.c -o double; echo status $?\r", "status 0\r\n");
  await session.see(PROMPT);

  await session.type("./double | cat\r", "\n");
  await session.type("21\r", "got 42\r\n");
  await session.type(CTRL_Z, "Stopped");
  await session.see(PROMPT);
  await session.type("fg\r", "./double");
  await session.type("50\r", "got 100\r\n");
  await session.type(CTRL_D, PROMPT);

  await session.type("exit 3\r", "");
  expect(await session.end()).toEqual({ status: 3, isRestored: true });
});

test("^C stops the compiler", async () => {
  const session = await openShell({ "slow.c": ENDLESS_SOURCE });
  // The machine goes on while the compiler works, and says when cc has been waiting for a while.
  await session.type("cc -c slow.c | { sleep 1; echo busy $((1 + 1)); cat; }\r", "busy 2");
  await session.type(CTRL_C, PROMPT);
  await session.type("echo status $?\r", "status 130\r\n");
  await session.see(PROMPT);
  await session.type("exit 0\r", "");
  expect(await session.end()).toEqual({ status: 0, isRestored: true });
});
