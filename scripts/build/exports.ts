import { definitions, type Member } from "./overrides.ts";

/** wasm-ld and the start-up code define these. */
const ALWAYS_DEFINED =
  /^(__(stack_pointer|indirect_function_table|tls_base|memory_base|table_base|heap_base|heap_end|data_end|global_base|stack_low|stack_high|dso_handle|thread_locals_end|argc|argv)$|__imported_|__sys_|_?(sig)?setjmp$)/;
/**
 * The functions between `_start` and `main`. They are not exported, so a program links only those
 * it needs.
 */
const START_UP = /^__(main_|original_main)/;

/** The arguments for wasm-ld that export every symbol which can be linked. */
export function exportArguments(members: Member[]): string {
  let usable = members.filter((member) => !definitions(member).some((name) => START_UP.test(name)));
  for (let count = 0; count !== usable.length; ) {
    count = usable.length;
    const available = new Set(usable.flatMap(definitions));
    const isMet = (name: string) => available.has(name) || ALWAYS_DEFINED.test(name);
    usable = usable.filter(({ needs }) => needs.every(isMet));
  }
  const names = [...new Set(usable.flatMap(definitions))].filter(
    (name) => !name.startsWith("__wasi_"),
  );
  return names.map((name) => `--export=${name}\n`).join("");
}
