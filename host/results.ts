/** What the library answers with. All of it is plain data. */

export interface Diagnostic {
  readonly severity: "error" | "warning" | "note";
  readonly message: string;
  /** These are missing where there is no place to point at, as with an undefined symbol. */
  readonly file?: string;
  /** From 1. A column counts the bytes of UTF-8. */
  readonly line?: number;
  readonly column?: number;
}

export interface Status {
  /** As a shell reports it: 128 + N for signal N. */
  readonly status: number;
  readonly signal: number | null;
}

/** Of a command's first process and all its descendants. */
export interface Usage {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  /** The most of the machine's budget that was in use, whoever used it. */
  readonly peakMemoryBytes: number;
  /** How many there have been. */
  readonly processes: number;
}

/** The status is the first process's. */
export interface Exit extends Status {
  readonly usage: Usage;
}

export interface Output {
  readonly stdout: string;
  readonly stderr: string;
}

export interface RunResult extends Exit, Output {}

export interface ProcessInfo {
  readonly pid: number;
  /** 1 for the first process of a command, and for an orphan. */
  readonly parent: number;
  readonly group: number;
  readonly uid: number;
  readonly state: "running" | "sleeping" | "stopped" | "zombie";
  readonly args: readonly string[];
  readonly threads: number;
  readonly memoryBytes: number;
  readonly cpuSeconds: number;
}
