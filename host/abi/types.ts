/** What an argument means. Only `long` is 64 bits wide; the rest are 32. */
export type ArgumentKind = "int" | "long" | "size" | "fd" | "string" | "in" | "out";

/** A call's arguments by name, in order. */
export type Syscall = Readonly<Record<string, ArgumentKind>>;

export type SyscallTable = Readonly<Record<string, Syscall>>;
