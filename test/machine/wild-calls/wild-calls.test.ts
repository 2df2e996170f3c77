import fc from "fast-check";
import { expect, test } from "vitest";
import { FORKBOX_CALLS } from "../../../host/abi/forkbox.ts";
import { WASI_CALLS } from "../../../host/abi/wasi.ts";
import { compile } from "../../../host/index.ts";
import { machineWith, PROGRAM_PATH } from "../../support/machine.ts";
import { propertyRuns } from "../../support/seed.ts";
import { withCheckHeader } from "../../support/sources.ts";

const MAKERS = {
  int: "int",
  long: "long",
  size: "size",
  fd: "fd",
  string: "string",
  in: "pointer",
  out: "pointer",
};
/** These nearly always end the caller, so it makes them less often. */
const FATAL =
  /^(proc_exit|thread_exit|thread_create|sigreturn|longjmp|setjmp|sigsetjmp|raise|proc_raise|kill|thread_kill)$/;

/** C that can make every system call there is. */
function callsHeader(): string {
  const modules = { forkbox: FORKBOX_CALLS, wasi_snapshot_preview1: WASI_CALLS };
  const calls = Object.entries(modules).flatMap(([module, table]) =>
    Object.entries(table).map(([name, row]) => ({ module, name, kinds: Object.values(row) })),
  );
  const imports = calls.map(({ module, name, kinds }, i) => {
    const types = kinds.map((kind) => (kind === "long" ? "uint64_t" : "uint32_t")).join() || "void";
    const result = name === "proc_exit" ? "void" : "int";
    return `__attribute__((import_module("${module}"), import_name("${name}"))) ${result} call${i}(${types});`;
  });
  const cases = calls.map(({ name, kinds }, i) => {
    const call = `call${i}(${kinds.map((kind) => `any_${MAKERS[kind]}()`).join()});`;
    return `case ${i}: ${FATAL.test(name) ? "if (!below(16)) " : ""}${call} break;`;
  });
  return `${imports.join("\n")}
    enum { CALL_COUNT = ${calls.length} };
    static void make_call(int number) { switch (number) { ${cases.join("\n")} } }`;
}

test("no sequence of system calls with wild arguments traps the kernel", async () => {
  const sources = {
    ...withCheckHeader(new URL("caller.c", import.meta.url)),
    "calls.h": callsHeader(),
  };
  const { wasm } = await compile(sources, { flags: ["-O1"] });
  const property = fc.asyncProperty(
    fc.noShrink(fc.noBias(fc.nat())),
    fc.constantFrom(0, 1000),
    async (seed, uid) => {
      const machine = await machineWith(wasm, { uid, memoryMiB: 64 });
      // A trap in the kernel is a rejection. The children may do anything to the first process.
      await machine
        .run(PROGRAM_PATH, [`${seed}`, "20"], { env: { WILD: "1" }, timeoutSeconds: 2 })
        .catch((error) => {
          if (error.code !== "TIME_LIMIT" && error.code !== "DEADLOCK") throw error;
        });
      expect((await machine.statistics()).processes).toBe(0);
      expect((await machine.statistics()).switches).toBeGreaterThan(1);
    },
  );
  await fc.assert(property, propertyRuns(12));
});
