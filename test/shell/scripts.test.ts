// What the corpus cannot check, because dash does otherwise or has no such limit.
import { beforeAll, describe, expect, test } from "vitest";
import { Machine } from "../../host/index.ts";
import { printed, runScript, sh } from "./sh.ts";

let machine: Machine;
beforeAll(async () => {
  machine = await Machine.create();
});

test.each([
  ["set -o pipefail; (exit 2) | (exit 3) | :; echo $?; : | :; echo $?", "3\n0\n"],
  ["case a in a) echo 1 ;& b) echo 2 ;; c) echo 3; esac", "1\n2\n"],
  [String.raw`printf %s $'a\tb\'\x41\101\cA' "$'c'"`, "a\tb'AA\x01$'c'"],
  [String.raw`printf 'a\nb\0c' | { read -d '' x; echo "$x"; }`, "a\nb\n"],
  ["echo $LINENO\n\necho $LINENO", "1\n3\n"],
  ["trap : INT; echo $(trap); trap -p HUP", "trap -- ':' INT\ntrap -- - HUP\n"],
  ["echo $(((-9223372036854775807 - 1) / -1))", "-9223372036854775808\n"],
  ["set -m; while :; do :; done & kill -0 -- -$! && kill %while; wait %1; echo $?", "143\n"],
  ["echo ~user", "/home/user\n"],
  [String.raw`printf 'read x\nline\necho $x\n' >s; sh <s; cat s | sh`, "line\nline\n"],
  ['echo "[$PS1]"', "[$ ]\n"],
])("%s", async (script, stdout) => {
  expect(await runScript(machine, script)).toEqual(printed(stdout));
});

test("the super user's prompt is #", async () => {
  expect(await sh(await Machine.create({ uid: 0 }), "-c", 'echo "$PS1"')).toEqual(printed("# \n"));
});

test("the last command of -c takes over the process", async () => {
  const { stdout } = await sh(machine, "-c", "echo $$; sh -c 'echo $$'\n");
  expect(stdout).toMatch(/^(\d+)\n\1\n$/);
});

test("an error names the script and the line", async () => {
  expect((await runScript(machine, ":\nnothing\nif :; done\n")).stderr).toBe(
    'script: line 2: nothing: not found\nscript: line 3: syntax error: expected "then" but found "done"\n',
  );
});

describe("a script as editors save it", () => {
  const script = 'for x in é \\\n b\ndo\n  read y <<END\n$x\nEND\n  echo "$y\n."\ndone\n';
  const crlf = script.replaceAll("\n", "\r\n");

  test.each([
    ["a BOM", `\ufeff${script}`],
    ["CRLF", crlf],
    ["both", `\ufeff${crlf}`],
  ])("runs with %s", async (_, text) => {
    const clean = printed("é\n.\nb\n.\n");
    expect(await runScript(machine, text)).toEqual(clean);
    expect(await sh(machine, "-c", ". ./script")).toEqual(clean);
    expect(await sh(machine, "-c", "sh <script")).toEqual(clean);
  });

  test.each([
    ["UTF-16", Buffer.from(`\ufeff${script}`, "utf16le")],
    ["UTF-16", Buffer.from(`\ufeff${script}`, "utf16le").swap16()],
    ["UTF-16", Buffer.from(script, "utf16le")],
    ["CR alone", script.replaceAll("\n", "\r")],
  ])("is refused with %s", async (cause, bytes) => {
    const stderr = expect.stringContaining(cause);
    expect(await runScript(machine, bytes)).toEqual({ stdout: "", stderr, status: 126 });
  });
});

describe("limits", () => {
  const nest = (open: string, middle: string, close: string) =>
    open.repeat(20_000) + middle + close.repeat(20_000);

  test.each([
    ["subshells", nest("( ", ":", " )")],
    ["substitutions", nest('"$(', ":", ')"')],
    ["defaults", `: ${nest("${x-", "", "}")}`],
    ["parentheses", `: $((${nest("(", "1", ")")}))`],
    ["signs", `: $((${nest("-", "1", "")}))`],
    ["eval", "x='eval $x'; eval $x"],
    ["traps", "trap 'kill -USR1 $$' USR1; kill -USR1 $$"],
  ])("deep %s are an error", async (_, script) => {
    const stderr = expect.stringContaining("too deep");
    expect(await runScript(machine, script)).toEqual({ stdout: "", stderr, status: 2 });
  });

  test("a long list is not deep", async () => {
    expect(await runScript(machine, `${": && ".repeat(10_000)}echo a`)).toEqual(printed("a\n"));
  });

  test("a long loop fits in little memory", async () => {
    const script = `ulimit -v 512; ulimit -n 20; i=0
      while [ $((i += 1)) -lt 10000 ]; do
        eval 'f() { local a="$*"; set -- $a /d*; }'; x=$i f a b 2>/dev/null
        command eval 'if' 2>&-; alias a=$i; trap : INT; cd .; read y <<-END
\t$i
\tEND
        case $i in *00) y=$(echo $i | :); : & esac
      done; echo $y`;
    expect(await runScript(machine, script)).toEqual(printed("9999\n"));
  });

  test("a lack of memory is an error", async () => {
    const result = await runScript(machine, "ulimit -v 2048; x=a; while :; do x=$x$x; done");
    expect(result).toMatchObject({ stderr: expect.stringContaining("out of memory"), status: 2 });
  });

  test("a lack of processes is an error", async () => {
    const result = await runScript(
      await Machine.create({ maxProcesses: 20 }),
      `${": | ".repeat(30)}:`,
    );
    expect(result).toMatchObject({ stderr: expect.stringContaining("cannot fork"), status: 2 });
  });
});
