// C that gcc 12 builds with warnings. Some of it can run only where a pointer fits in an int.
import { expect, test } from "vitest";
import { compile, run } from "../../host/index.ts";

async function buildAndRun(...args: Parameters<typeof compile>) {
  const { wasm, warnings } = await compile(...args);
  const { stdout, stderr, status } = await run(wasm);
  return { warnings, stdout, stderr, status };
}

const OLD_STYLE = `
  static count;
  twice(n) { return 2 * n; }
  double half(x) float x; { return x / 2; }
  early(n) { if (n) return; count++; }
  int compare(int *a, int *b) { return *a - *b; }
  main(argc, argv) char **argv; {
    int numbers[] = {3, 1, 2}, address = "text", fd;
    char *bytes = numbers, buffer[4] = "";
    if (argc > 1) return puts(argv[1]) < 0;
    early(0);
    qsort(numbers, 3, sizeof(int), compare);
    printf("%d %.1f %d %d %s\\n", twice(21), half(3.0), count, *bytes, address);
    greet("you");
    grade('A', 1.5);
    elsewhere(7);
    close(open("file", 0101, 0400));
    fd = open("/etc/passwd", 0);
    lseek(fd, 1, 0);
    read(fd, buffer, 3);
    printf("%s %d %d %s\\n", buffer, access("file", 2), time(0) > 0, (char *)getenv("PATH"));
    fflush(0);
    dprintf(1, "%d %s\\n", 5, "five");
    execl(argv[0], "again", "executed", (char *)0);
  }
  void greet(char *name) { printf("hello %s\\n", name); }
  void
  grade(char letter, float score) { printf("%c %.1f\\n", letter, score); }`;
const ELSEWHERE = '#include <stdio.h>\nvoid elsewhere(int n, int unused) { printf("%d\\n", n); }';
const OLD_STYLE_OUTPUT = "42 1.5 1 1 text\nhello you\nA 1.5\n7\noot -1 1 /bin\n5 five\nexecuted\n";

test("old-style C builds with warnings and runs", async () => {
  const { warnings, ...result } = await buildAndRun({ "main.c": OLD_STYLE, "b.c": ELSEWHERE });
  expect(result).toEqual({ stdout: OLD_STYLE_OUTPUT, stderr: "", status: 0 });
  expect(warnings).toContain("warning: call to undeclared function 'execl'");
  expect(warnings).toContain("warning: conflicting types for 'greet'");
  expect(warnings).not.toMatch(/error|signature mismatch/);
});

test("so it does with warnings off, optimised, as C89", async () => {
  const flags = ["-w", "-O2", "-std=gnu89", "-s"];
  const result = await buildAndRun({ "main.c": OLD_STYLE, "b.c": ELSEWHERE }, { flags });
  expect(result).toEqual({ warnings: "", stdout: OLD_STYLE_OUTPUT, stderr: "", status: 0 });
});

test("a function of the program's own may have a name of libc's", async () => {
  const { stdout } = await buildAndRun(`
    int main(void) { warn("own", 1); fflush(0); dprintf(1, "%d", 2); }
    int warn(char *text, int n) { return printf("%s %d ", text, n); }`);
  expect(stdout).toBe("own 1 2");
});

test("libc's variadic functions may be declared without their parameters", async () => {
  const { stdout } = await buildAndRun(`
    extern int printf(), open();
    main() { close(open("f", 0101, 0400)); printf("%d %d open()", access("f", 4), access("f", 2)); }`);
  expect(stdout).toBe("0 -1 open()");
});

test.each([
  ["void main()", "1"],
  ["void main(int argc, char **argv)", "argc"],
  ["int main(int argc)", "argc"],
  ["int main(int argc, char *argv)", "argc"],
  ["void main(int argc, char *argv[], char *envp[])", "envp[0] != 0"],
])("%s is called", async (head, one) => {
  const result = await buildAndRun(`#include <stdio.h>\n${head} { printf("%d", ${one}); }`);
  expect(result).toMatchObject({ stdout: "1", stderr: "", status: 0 });
});

test("gcc's flags are taken quietly, and its dialect is the default", async () => {
  const flags = `-Wall -Werror -Wlogical-op -Wno-maybe-uninitialized -Wformat-overflow=2 -Ofast -g3
    -fno-tree-vrp -fconserve-stack -fanalyzer -fstack-protector-strong -fPIE -pie -flto -fcommon -pipe
    -march=native -mtune=generic -m64 -msse4.2 -static -pthread -D_FORTIFY_SOURCE=2
    -Wl,--as-needed,-z,relro,-O1 -Wl,--start-group -lpthread -lrt -ldl -lutil -lm -Wl,--end-group`;
  const source = `
    #include <math.h>
    #include <stdio.h>
    #include <string.h>
    #include <sys/types.h>
    #include <unistd.h>
    int main(void) {
      u_int one = M_PI / 3;
      usleep(one);
      printf("%ld %s", __STDC_VERSION__, strsep(&(char *){strdup("a b")}, " "));
    }`;
  const result = await buildAndRun(source, { flags: flags.split(/\s+/) });
  expect(result).toMatchObject({ warnings: "", stdout: "201710 a" });
});

test("a large static array is no burden to the compiler", async () => {
  const source = "char sieve[60000000];\nint main(void) { return sieve[59999999] + 3; }";
  expect((await buildAndRun(source)).status).toBe(3);
});

test("a sanitizer is said to be missing", async () => {
  const { warnings } = await compile("int main(void) {}", { flags: ["-fsanitize=address"] });
  expect(warnings).toBe("cc: warning: -fsanitize=address is not available here, and is ignored\n");
});

test.each([
  ["-Werror", { "a.c": "int main(void) { f(); }\nvoid f(void) {}" }, ["-Werror"], /undeclared/],
  ["a late double", { "a.c": "int main(void) { f(); }\ndouble f(void) {}" }, [], /conflicting/],
  ["two bad sources", { "a.c": "int a = x;", "b.c": "int b = y;" }, [], /'x'.*'y'/s],
  ["an exception", { "a.cpp": "int main() { throw 1; }" }, [], /has no C\+\+ exceptions/],
])("%s is an error", async (_name, tree, flags, message) => {
  await expect(compile(tree, { flags })).rejects.toThrow(message);
});

test("a function that is reached only by a mismatched call can make one too", async () => {
  const source = "void main(argc, argv, envp) char **argv, **envp; { exit(wait() + 8); }";
  expect(await buildAndRun(source)).toMatchObject({ stderr: "", status: 7 });
});
