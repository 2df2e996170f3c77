/** Writes C that can make every system call there is. */
import { SYSCALL_MODULES } from "../../../host/rewrite/imports.ts";

export const CALLS = [...SYSCALL_MODULES].flatMap(([module, { calls }]) =>
  Object.entries(calls).map(([name, row]) => ({ module, name, params: Object.entries(row) })),
);

/** The first argument of a `getsetting` that reports on a call, plus that call's number. */
export const REPORT = 0x5eed0000;

/** These nearly always end the caller, so it makes them less often. */
const FATAL =
  /^(proc_exit|thread_exit|thread_create|sigreturn|longjmp|setjmp|sigsetjmp|raise|proc_raise|kill|thread_kill)$/;

/** Which function of arguments.h makes an argument: the first to match "call parameter kind". */
const MAKERS: [RegExp, string][] = [
  [/ (path|newPath) in$/, "path"],
  [/^path_\w+ (length|newLength) /, "path_length"],
  [/ (directory|newDirectory) fd$/, "directory"],
  [/^mq_\w+ name /, "queue_name"],
  [/^mq_\w+ fd /, "queue"],
  [
    /^(sock_\w+|bind|connect|listen|accept4|shutdown|get(sock|peer)\w+|setsockopt|\w+msg) fd /,
    "socket",
  ],
  [/^(bind|connect) address /, "address"],
  [/^(bind|connect) length /, "address_length"],
  [/^\w+msg message /, "message"],
  [/^socket\w* family /, "family"],
  [/^socket\w* type /, "socket_type"],
  [/^ioctl request /, "request"],
  [/^ioctl fd /, "terminal"],
  [/^ioctl argument /, "pointer"],
  [/^map_shared fd /, "file"],
  [/^map_shared (size|offset) /, "pages"],
  [/ iovecs /, "iovecs"],
  [/^(\w+_shared|shm_\w+) address /, "page"],
  [/^(shm|sem|msg)_\w+ id /, "ipc_id"],
  [/ (pid|id) int$/, "pid"],
  [/ string$/, "string"],
  [/ (in|out)$/, "pointer"],
];

export function callsHeader(): string {
  const imports = CALLS.map(({ module, name, params }, i) => {
    const types = params.map(([, kind]) => (kind === "long" ? "uint64_t" : "uint32_t"));
    const result = name === "proc_exit" ? "void" : "int";
    return `__attribute__((import_module("${module}"), import_name("${name}"))) ${result} call${i}(${types.join() || "void"});`;
  });
  const cases = CALLS.map(({ module, name, params }, i) => {
    const args = params.map(([param, kind]) => {
      const maker = MAKERS.find(([pattern]) => pattern.test(`${name} ${param} ${kind}`));
      return `any_${maker?.[1] ?? kind}()`;
    });
    const test = name === "proc_exit" ? ", 0" : module === "forkbox" ? " >= 0" : " == 0";
    const call = `report(${i}, (call${i}(${args.join()})${test}));`;
    return `case ${i}: ${FATAL.test(name) ? "if (!below(16)) " : ""}${call} break;`;
  });
  return `${imports.join("\n")}
    enum { CALL_COUNT = ${CALLS.length} };
    static void report(int number, int succeeded) {
      if (is_caller()) call${CALLS.findIndex(({ name }) => name === "getsetting")}(${REPORT} + number, succeeded);
    }
    static void make_call(int number) { switch (number) { ${cases.join("\n")} } }`;
}
