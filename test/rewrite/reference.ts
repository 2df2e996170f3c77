/** How a module ended, in terms that the engine and the kernel can both report. */
export interface Outcome {
  /** In hexadecimal. */
  readonly output: string;
  readonly end: number | "trap";
}

class Exit {
  constructor(readonly status: number) {}
}

/** Runs a generated module as it is, straight on the engine. */
export function runUnrewritten(bytes: Uint8Array<ArrayBuffer>): Outcome {
  let output = "";
  let memory: WebAssembly.Memory;
  const wasi = {
    sched_yield: () => 0,
    proc_exit(status: number) {
      throw new Exit(status);
    },
    // Generated modules pass one iovec.
    fd_write(_fd: number, iovec: number, _count: number, written: number) {
      const view = new DataView(memory.buffer);
      const length = view.getUint32(iovec + 4, true);
      output += Buffer.from(memory.buffer, view.getUint32(iovec, true), length).toString("hex");
      view.setUint32(written, length, true);
      return 0;
    },
  };
  const module = new WebAssembly.Module(bytes);
  try {
    const { exports } = new WebAssembly.Instance(module, { wasi_snapshot_preview1: wasi });
    memory = exports.memory as WebAssembly.Memory;
    (exports._start as () => void)();
    return { output, end: 0 };
  } catch (error) {
    if (error instanceof Exit) return { output, end: error.status };
    if (error instanceof WebAssembly.RuntimeError) return { output, end: "trap" };
    throw error;
  }
}
