// Record locks are kept as ranges that split and merge. The model keeps a type for each byte.
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";
import { propertyRuns } from "../support/seed.ts";

const BYTES = 12;
const [READ, WRITE, UNLOCKED] = [0, 1, 2];

/** Takes triples of type, start and length. A child then prints the lock that covers each byte. */
const PROGRAM = `
  #include <fcntl.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <sys/wait.h>
  #include <unistd.h>
  int main(int argc, char **argv) {
    int fd = open("file", O_RDWR | O_CREAT, 0600);
    for (char **a = argv + 1; *a; a += 3)
      if (fcntl(fd, F_SETLK, &(struct flock){atoi(a[0]), SEEK_SET, atoi(a[1]), atoi(a[2])}) < 0)
        return 1;
    if (fork() > 0)
      return wait(NULL) < 0;
    for (int byte = 0; byte < ${BYTES}; byte++) {
      struct flock probe = {F_WRLCK, SEEK_SET, byte, 1};
      fcntl(fd, F_GETLK, &probe);
      printf("%d %lld %lld\\n", probe.l_type, probe.l_start, probe.l_len);
    }
  }`;

function survey(types: number[]): string {
  const lines = types.map((type, byte) => {
    let [first, end] = [byte, byte + 1];
    while (type !== UNLOCKED && types[first - 1] === type) first--;
    while (type !== UNLOCKED && types[end] === type) end++;
    return `${type} ${first} ${end - first}\n`;
  });
  return lines.join("");
}

test("a process's record locks are the longest runs of one type", async () => {
  const { wasm } = await compile(PROGRAM);
  const request = fc.tuple(
    fc.constantFrom(READ, WRITE, UNLOCKED),
    fc.nat(BYTES / 2),
    fc.integer({ min: 1, max: BYTES / 2 }),
  );
  const property = fc.asyncProperty(fc.array(request), async (requests) => {
    const types = Array<number>(BYTES).fill(UNLOCKED);
    for (const [type, start, length] of requests) types.fill(type, start, start + length);
    const result = await run(wasm, { args: requests.flat().map(String) });
    expect(result).toMatchObject({ status: 0, stdout: survey(types) });
  });
  await fc.assert(property, propertyRuns(100));
});
