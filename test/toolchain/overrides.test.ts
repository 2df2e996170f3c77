import { expect, test } from "vitest";
import { membersToDrop, parseSymbols } from "../../scripts/build/overrides.ts";

/** Each row is "member symbol type", with nm's letters for the type. */
function archive(...rows: string[]) {
  return parseSymbols(rows.map((row) => row.replace(/^(\S+)/, "libc.a[$1]:")).join("\n"));
}

test("a member goes when we define its symbols", () => {
  const theirs = archive("sleep.o sleep T", "puts.o puts T");
  expect(membersToDrop(theirs, archive("ours.o sleep T"))).toEqual(["sleep.o"]);
});

test("a member with a weak default for the symbol stays", () => {
  const theirs = archive("stdout.o __used D", "fflush.o __used W", "fflush.o fflush T");
  expect(membersToDrop(theirs, archive("ours.o __used D"))).toEqual(["stdout.o"]);
});

test("a member that resolves paths goes, though we define nothing of it", () => {
  const theirs = archive("posix.o link T", "posix.o __wasilibc_find_relpath U");
  expect(membersToDrop(theirs, [])).toEqual(["posix.o"]);
});

test("replacing a part of a member names what is missing", () => {
  const theirs = archive("a.o atexit T", "a.o on_exit T", "a.o __run T", "exit.o __run U");
  expect(() => membersToDrop(theirs, archive("ours.o atexit T"))).toThrow(
    "a.o: define on_exit, __run too",
  );
});
