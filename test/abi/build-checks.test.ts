// Each test makes one thing untrue, and expects the check that the build runs to say so.
import { describe, expect, test } from "vitest";
import type { Subject } from "../../host/abi/subjects.ts";
import { toText } from "../../host/toolchain/files.ts";
import { SYSROOT } from "../../host/toolchain/flags.ts";
import { checkDescription, probeWasiLibc } from "../../scripts/build/abi/c-checks.ts";
import { exportedFunctions } from "../../scripts/build/abi/declarations.ts";
import { checkCalls } from "../../scripts/build/abi/interface.ts";
import { readPrivateHeaders, readPublicHeaders } from "../../scripts/build/sysroot.ts";
import { wrappedNames } from "../../scripts/build/wrapping.ts";

const HEADERS = { ...readPublicHeaders(), ...readPrivateHeaders() };

function withEdit(path: string, before: string, after: string) {
  const text = toText(HEADERS[path]!);
  expect(text).toContain(before);
  return { ...HEADERS, [path]: text.replace(before, after) };
}

const check = (subject: Partial<Subject>) =>
  checkDescription([{ constants: [], structures: {}, ...subject }], HEADERS);

describe("the description against C", () => {
  test("a number of wasi-libc's", async () => {
    const constants = (EPERM: number) => [{ tables: { Errno: { EPERM } }, wasiLibc: "errno.h" }];
    await check({ constants: constants(63) });
    await expect(check({ constants: constants(1) })).rejects.toThrow("EPERM == 1");
  });

  test("a structure of wasi-libc's", async () => {
    const fields = { length: ["u32", "iov_len"], address: ["u32", "iov_base"] } as const;
    const Iovec = { c: "struct iovec", wasiLibc: "sys/uio.h", fields };
    await expect(check({ structures: { Iovec } })).rejects.toThrow("iov_len) == 0");
  });

  test("a field of ours whose two types differ in size", async () => {
    const fields = { soft: ["u32", "rlim_t rlim_cur"], hard: ["u64", "rlim_t rlim_max"] } as const;
    const Rlimit = { c: "struct rlimit", header: "sys/resource.h", fields };
    await expect(check({ structures: { Rlimit } })).rejects.toThrow("rlim_cur) == 4");
  });
});

describe("wasi-libc's precompiled code", () => {
  const STREAM = "guest/libc/stdio/stream.h";

  test("is as we assume", () => expect(probeWasiLibc(HEADERS)).resolves.toBeUndefined());

  test.each([
    [
      "two fields trade places",
      "*write_next, *write_start",
      "*write_start, *write_next",
      "write_start",
    ],
    ["a flag has another bit", "STREAM_EOF = 16", "STREAM_EOF = 64", "STREAM_EOF"],
    ["a FILE has another size", "FILE *outer;", "FILE *outer, *more;", "PUSHBACK_SIZE"],
  ])("is not, if %s", async (_, before, after, claim) => {
    await expect(probeWasiLibc(withEdit(STREAM, before, after))).rejects.toThrow(claim);
  });

  test("is not, if errno is elsewhere", async () => {
    const headers = withEdit(
      `${SYSROOT}/include/__errno.h`,
      "extern int errno",
      "static int errno",
    );
    await expect(probeWasiLibc(headers)).rejects.toThrow("errno == ERANGE");
  });

  test("must define each function that we wrap", () => {
    const ours = [{ name: "ours.o", strong: [], weak: ["read"], needs: ["__inner_read"] }];
    const theirs = (symbol: string) => [
      { name: "theirs.o", strong: [symbol], weak: [], needs: [] },
    ];
    expect(wrappedNames(ours, theirs("read"))).toEqual(new Set(["read"]));
    expect(() => wrappedNames(ours, theirs("__read"))).toThrow("wasi-libc lacks: read");
  });
});

describe("a call against the kernel's exports", async () => {
  const kill = (await exportedFunctions("assembly/index.ts")).get("sys_kill")!;
  const exports = new Map([["sys_kill", kill]]);
  const row = { pid: "int", signal: "int" } as const;

  test("has no export", () => {
    checkCalls({ kill: row }, "sys_", exports);
    expect(() => checkCalls({ kill: row, nap: { time: "long" } }, "sys_", exports)).toThrow(
      "must export sys_nap(i64): i32",
    );
  });

  test("has one of another shape", () => {
    expect(() => checkCalls({ kill: { ...row, signal: "long" } }, "sys_", exports)).toThrow(
      "exports sys_kill(i32, i32): i32, but callers need sys_kill(i32, i64): i32",
    );
  });

  test("has no row", () => {
    expect(() => checkCalls({}, "sys_", exports)).toThrow("sys_kill, which has no row");
  });
});
