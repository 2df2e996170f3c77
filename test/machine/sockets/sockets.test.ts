import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, run } from "../../../host/index.ts";
import { machineWith, PROGRAM_PATH } from "../../support/machine.ts";
import { propertyRuns } from "../../support/seed.ts";
import { withCheckHeader } from "../../support/sources.ts";

test("no sequence of socket and kqueue calls traps the kernel or leaks its budget", async () => {
  const { wasm } = await compile(withCheckHeader(new URL("chaos.c", import.meta.url)));
  const machine = await machineWith(wasm);
  await machine.run(PROGRAM_PATH, []);
  const baseline = (await machine.statistics()).chargedBytes;

  const number = fc.noBias(fc.nat(4095));
  const call = fc.tuple(fc.noBias(fc.nat(14)), number, number, number);
  const property = fc.asyncProperty(
    fc.array(call, { maxLength: 400, size: "max" }),
    async (calls) => {
      const { status } = await machine.run(PROGRAM_PATH, calls.flat().map(String));
      expect(status).toBe(0);
      expect((await machine.statistics()).chargedBytes).toBe(baseline);
    },
  );
  await fc.assert(property, propertyRuns(200));
});

// The first argument is the type. Of the rest, ">text" sends, "<N" receives and "?N" peeks.
const QUEUE_INTERPRETER = `
#include "check.h"
#include <sys/socket.h>
int main(int argc, char **argv) {
  int fds[2];
  char text[1000];
  MUST(socketpair(AF_UNIX, atoi(argv[1]) | SOCK_NONBLOCK, 0, fds));
  for (int i = 2; i < argc; i++) {
    if (*argv[i] == '>') {
      put(fds[0], argv[i] + 1);
      continue;
    }
    int count = recv(fds[1], text, atoi(argv[i] + 1), *argv[i] == '?' ? MSG_PEEK : 0);
    SAY("%.*s", count < 0 ? 1 : count, count < 0 ? "-" : text);
  }
}`;

const SOCKET_TYPES = { stream: 1, datagram: 2, seqpacket: 5 };

function modelOutput(isStream: boolean, steps: string[]): string {
  let queue: string[] = [];
  let output = "";
  for (const step of steps) {
    const rest = step.slice(1);
    if (step.startsWith(">")) {
      queue = isStream ? [queue.join("") + rest] : [...queue, rest];
      continue;
    }
    output += `${queue[0]?.slice(0, Number(rest)) ?? "-"}\n`;
    if (step.startsWith("?")) continue;
    const unread = queue.shift()?.slice(Number(rest));
    if (isStream && unread) queue = [unread];
  }
  return output;
}

test("a socket gives back what was sent, as bytes or as messages", async () => {
  const { wasm } = await compile(withCheckHeader(QUEUE_INTERPRETER));
  const step = fc.oneof(
    fc.stringMatching(/^>[a-z]{1,300}$/, { size: "max" }),
    fc.stringMatching(/^[<?][1-9][0-9]{0,2}$/),
  );
  const steps = fc.array(step, { maxLength: 60, size: "max" });
  const type = fc.constantFrom(...Object.values(SOCKET_TYPES));
  const property = fc.asyncProperty(type, steps, async (type, steps) => {
    const { stdout } = await run(wasm, { args: [String(type), ...steps] });
    expect(stdout).toBe(modelOutput(type === SOCKET_TYPES.stream, steps));
  });
  await fc.assert(property, propertyRuns(100));
});
