/** What an argument means. Only `long` is 64 bits wide; the rest are 32. */
export type ArgumentKind = "int" | "long" | "size" | "fd" | "string" | "in" | "out";

/** A call's arguments by name, in order. */
export type Syscall = Readonly<Record<string, ArgumentKind>>;

export type SyscallTable = Readonly<Record<string, Syscall>>;

/** An integer, as AssemblyScript names it. A guest's pointer is a `u32`. */
export type Integer = "u8" | "i16" | "u16" | "i32" | "u32" | "i64" | "u64";

/** A string is the name of a symbol, which only C and the host can use. */
export type ConstantTable = Readonly<Record<string, number | bigint | string>>;

interface Described {
  /** The host can import anything. This keeps it from the other of the kernel and C. */
  readonly only?: "kernel" | "c";
  /** The header of wasi-libc that defines it. The build then checks it there, and generates no C. */
  readonly wasiLibc?: string;
}

/** Tables of constants, and how the build spells them for the kernel and for C. */
export interface ConstantGroup extends Described {
  /** A table `OpenFlag` becomes the header <forkbox/abi/open_flag.h>. */
  readonly tables: Readonly<Record<string, ConstantTable>>;
  /** Their type in the kernel. The default is `i32`. */
  readonly type?: Integer;
  /** The kernel and the host say `Setting.FreeMemory`, and C says `SETTING_FREE_MEMORY`. */
  readonly isEnum?: true;
  /** C casts each of them to this type. */
  readonly cType?: string;
  /** C has them as the members of an enum of this name, and not as macros. */
  readonly cEnum?: string;
  /** They are wasi-libc's, but our headers hide its definitions, so C is generated too. */
  readonly isRedefined?: true;
  /** What our C puts before each name. */
  readonly ourPrefix?: string;
  /** What wasi-libc puts before each name. */
  readonly theirPrefix?: string;
}

/**
 * A field's type, its declaration in C, and its length if it is an array. In a structure of
 * wasi-libc's, the member's name stands for the declaration. Padding has neither.
 */
export type Field = readonly [type: Integer | Structure, c?: string, length?: number];

/** Each field lies at the next multiple of its size, as in C. */
export interface Structure extends Described {
  /** Its type in C, if C has it: `struct rlimit`, or the name of a typedef. */
  readonly c?: string;
  /** The tag of a typedef's structure. */
  readonly tag?: string;
  /** The header that declares the types of its fields. */
  readonly header?: string;
  /** The structure in wasi-libc has more fields, which we do not use. */
  readonly isPrefix?: true;
  /** By the kernel's and the host's names. A first field `base` is the kernel's base class. */
  readonly fields: Readonly<Record<string, Field>>;
  /** Further fields, which the kernel's class leaves out. */
  readonly tail?: Readonly<Record<string, Field>>;
}
