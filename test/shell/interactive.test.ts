import { expect, test } from "vitest";
import { startSession } from "./session.ts";

const [UP, DOWN, RIGHT, LEFT] = ["\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"];
const [HOME, END, DELETE, BACKSPACE, ALT] = ["\x1b[H", "\x1b[F", "\x1b[3~", "\x7f", "\x1b"];
const control = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 0x1f);
/** Says when it has the terminal, and then repeats one line. */
const READER = "sh -c 'echo ready; read x; echo got $x'";

test("moves, erases, kills and yanks", async () => {
  const { type, leave } = await startSession();
  await type(`cho one two${HOME}e`, "$ e▏cho one two");
  await type(`${END}${LEFT}${LEFT}${BACKSPACE}${DELETE}`, "$ echo one ▏o");
  await type(`${ALT}b${control("K")}`, "$ echo ▏");
  await type(`ab ${control("Y")}`, "$ echo ab one o▏");
  await type(`${control("W")}${control("W")}${control("B")}${control("T")}`, "$ echo a b▏");
  await type(`${control("A")}${ALT}f${RIGHT}${control("D")}\r`, "\nb\n$ ▏");
  await type(`wrong${control("U")}: right`, "$ : right▏");
  expect(await leave("\rexit 3\r")).toBe(3);
});

test("edits UTF-8 over several rows", async () => {
  const { type, leave } = await startSession({ columns: 10 });
  await type("echo é日本語x", "$ echo é日\n本語x▏");
  await type(`${LEFT.repeat(4)}a`, "$ echo éa\n▏日本語x");
  await type(`${BACKSPACE}${BACKSPACE}`, "$ echo ▏日\n本語x");
  await type(`${END}12345`, "本語x12345\n▏");
  await type(`${BACKSPACE.repeat(6)}\r`, "$ echo 日\n本語\n日本語\n$ ▏");
  await leave();
});

test("keeps output that lacks a newline", async () => {
  const { type, leave } = await startSession();
  await type(`printf abc\rx${LEFT}`, "\nabc\n$ ▏x");
  await leave(`${DELETE}exit\r`);
});

test("recalls and searches the history", async () => {
  const { type, leave } = await startSession({ env: { HISTFILE: "history" } });
  await type("echo one\recho two\r", "two\n$ ▏");
  await type(`draft${UP}${UP}${UP}`, "$ echo one▏");
  await type(`${DOWN}${DOWN}`, "$ draft▏");
  await type(`${control("R")}on`, "(search: on) echo ▏one");
  await type("\r", "$ echo one\none\n$ ▏");
  await type("sh\r", "$ sh\n$ ▏");
  await type("history\r", "    3  echo one\n    4  sh\n    5  history\n$ ▏");
  await leave("exit\rexit\r");
});

test("completes commands and paths", async () => {
  const { type, leave } = await startSession();
  await type(": >'my file' >note1 >note2\r", "note2\n$ ▏");
  await type("ech\t/de\tnul\tm\t", "$ echo /dev/null my\\ file ▏");
  await type("'m\tn\t", "'my file' note▏");
  await type("\t", "\nnote1  note2\n$ echo /dev/null my\\ file 'my file' note▏");
  await type("1; unal\t", "note1; unalias ▏");
  await leave("\rexit\r");
});

test("prompts for the rest of a command, and survives errors", async () => {
  const { type, leave } = await startSession();
  await type("if true\r", "\n> ▏");
  await type("then echo a; fi\r", "\na\n$ ▏");
  await type("fi\r", 'unexpected "fi"\n$ ▏');
  await type(`: \${u?}; echo no\r`, "parameter not set\n$ ▏");
  await type("PS1='$? $ '\rfalse\r", "\n1 $ ▏");
  expect(await leave(control("D"))).toBe(1);
});

test("^C drops a line, and ends a job or a loop", async () => {
  const { type, leave } = await startSession();
  await type("echo 'open\rmore", "> more▏");
  await type(control("C"), "> more^C\n$ ▏");
  for (const command of [
    `while :; do ${READER}; done`,
    "echo ready; while :; do :; done",
    "echo ready; read x; echo no",
    `echo no $(${READER} >&2)`,
  ]) {
    await type(`${command}\r`, "\nready\n▏");
    await type(control("C"), "ready\n^C\n$ ▏");
    await type("echo $?\r", "\n130\n$ ▏");
  }
  await leave();
});

test("^Z, jobs, bg and fg", async () => {
  const { type, leave } = await startSession();
  const line = (state: string) => `[1] + ${state.padEnd(23)} ${READER}\n$ ▏`;
  await type(`${READER}\r`, "\nready\n▏");
  await type(control("Z"), `^Z\n${line("Stopped")}`);
  await type("jobs\r", `jobs\n${line("Stopped")}`);
  await type("bg; wait\r", line("Stopped (SIGTTIN)"));
  await type(control("D"), "There are stopped jobs.\n$ ▏");
  await type("fg\r", `$ fg\n${READER}\n▏`);
  await type("it\r", "got it\n$ ▏");
  await type("jobs\r", "$ jobs\n$ ▏");
  expect(await leave(control("D"))).toBe(0);
});

test("stops a whole pipeline, and kills it by its job number", async () => {
  const { type, leave } = await startSession();
  await type(`${READER} | { read x; echo $x; read x; }\r`, "\nready\n▏");
  await type(control("Z"), "read x; }\n$ ▏");
  await type("kill %1; wait %1; echo $?\r", "\n143\n$ ▏");
  await leave();
});

test("reports a background job that has ended", async () => {
  const { type, leave } = await startSession();
  const wait = "while kill -0 $! 2>&-; do (:); done";
  await type(`(exit 3) & ${wait}\r`, `[1] + ${"Done(3)".padEnd(23)} (exit 3)\n$ ▏`);
  await leave();
});
