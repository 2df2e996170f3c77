import type { Choices } from "./choices.ts";
import type { Types, ValueType } from "./types.ts";

/** Where a module keeps its data, in bytes from the layout's base. */
export const DATA_BYTES = 512;
const FORKBOX_STACK_TOP = 8470528;

/** `plain` is any WASI command; `forkbox` is what our toolchain links, with a shadow stack. */
export type Layout = "plain" | "forkbox";

export function dataBase(layout: Layout): number {
  return layout === "forkbox" ? FORKBOX_STACK_TOP : 0;
}

/** A generated function. Before `params` it takes `$depth`, which bounds recursion. */
export interface Routine {
  readonly index: number;
  readonly params: Types;
  readonly results: Types;
  /** A leaf calls no other routine. */
  readonly leaf: boolean;
}

/** Only this many bytes at each end of a frame are initialised and used. */
export const FRAME_EDGE = 32;

export interface Frame {
  readonly size: number;
  /** The frame lies below the stack pointer, which is not moved, as in clang's leaf functions. */
  readonly redZone: boolean;
}

export interface Label {
  readonly name: string;
  readonly types: Types;
}

/** What the productions know about the function they are writing. Code is flat WAT text. */
export interface Scope {
  readonly choose: Choices;
  readonly layout: Layout;
  readonly routines: readonly Routine[];
  readonly routine: Routine;
  readonly frame: Frame | undefined;
  /** The enclosing labels that any branch may target without endangering termination. */
  readonly labels: readonly Label[];

  /** The name of a local that may be read and written freely. */
  local(type: ValueType): string;
  /** The name of an i32 local that nothing else touches. */
  newCounter(): string;
  newLabel(types: Types): Label;
  inside(label: Label, write: () => string): string;

  /** Code that pushes values of these types. */
  values(...types: Types): string;
  /** Code that leaves the operand stack as it was. */
  statements(): string;
  /** Code that turns operands of the types `from` into operands of the types `to`. */
  convert(from: Types, to: Types): string;
}

export function lines(...parts: readonly string[]): string {
  return parts.filter((part) => part !== "").join("\n");
}

/** An i32 in `0 .. mask`, where `mask + 1` is a power of two. */
export function masked(scope: Scope, mask: number): string {
  return lines(scope.values("i32"), `i32.const ${mask} i32.and`);
}

export function popFrame({ frame }: Scope): string {
  if (!frame || frame.redZone) return "";
  return `local.get $frame i32.const ${frame.size} i32.add global.set $sp`;
}
