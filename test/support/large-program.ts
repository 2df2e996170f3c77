import { compile } from "../../host/index.ts";

/** Thousands of small functions, each with loops and calls, which the rewriter makes far larger. */
function bulk(functions: number): string {
  const body = (n: number) =>
    `int f${n}(int x) { for (int i = 0; i < x; i++) for (int j = 0; j < i; j++) x += f${n + 1}(i) - f${n + 1}(j); return x; }`;
  const bodies = Array.from({ length: functions }, (_, n) => body(functions - 1 - n));
  return [`int f${functions}(int x) { return x; }`, ...bodies].join("\n");
}

const MAIN = `
  #include <stdio.h>
  #include <sys/wait.h>
  #include <unistd.h>
  int deep(int n) { volatile char frame[1000]; frame[0] = 1; return n ? deep(n - 1) + frame[0] : 0; }
  int main(void) {
    int sum = f0(0), status;
    for (int i = 0; i < 30; i++) if (!fork()) return usleep(1000), deep(i * 10) / 10;
    while (wait(&status) > 0) sum += WEXITSTATUS(status);
    printf("%d\\n", sum);
  }`;

/** It forks more processes than a browser's pool has instances, and their stacks grow. */
export async function forkingProgram(functions: number): Promise<Uint8Array> {
  return (await compile(bulk(functions) + MAIN)).wasm;
}

export const FORKING_PROGRAM_OUTPUT = "435\n";

let variants = 0;

/** The same module with a custom section of 1 MiB: large to the loader, and in no cache. */
export function enlarged(wasm: Uint8Array): Uint8Array {
  const section = new Uint8Array(4 + (1 << 20));
  section.set([0, 0x80, 0x80, 0x40, 0, ++variants]);
  return Buffer.concat([wasm, section]);
}
