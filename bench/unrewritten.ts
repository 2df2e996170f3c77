class Exit {
  constructor(readonly status: number) {}
}

const ENOSYS = 52;

/** Runs a module straight on the engine, with just enough imports to time itself and print. */
export function runUnrewritten(wasm: Uint8Array, args: string[]): string {
  let memory: WebAssembly.Memory;
  let output = "";
  const view = () => new DataView(memory.buffer);
  const strings = ["program", ...args].map((text) => Buffer.from(`${text}\0`));

  const calls: WebAssembly.ModuleImports = {
    args_sizes_get(count: number, size: number) {
      view().setUint32(count, strings.length, true);
      view().setUint32(size, Buffer.concat(strings).length, true);
      return 0;
    },
    args_get(pointers: number, buffer: number) {
      let next = buffer;
      for (const [index, string] of strings.entries()) {
        view().setUint32(pointers + 4 * index, next, true);
        next += string.copy(new Uint8Array(memory.buffer), next);
      }
      return 0;
    },
    environ_sizes_get(count: number, size: number) {
      for (const address of [count, size]) view().setUint32(address, 0, true);
      return 0;
    },
    environ_get: () => 0,
    clock_gettime(_clock: number, time: number) {
      const [seconds, nanoseconds] = process.hrtime();
      view().setBigInt64(time, BigInt(seconds), true);
      view().setInt32(time + 8, nanoseconds, true);
      return 0;
    },
    fd_write(_fd: number, iovecs: number, count: number, written: number) {
      const before = output.length;
      for (let iovec = iovecs; iovec < iovecs + 8 * count; iovec += 8) {
        const [address, length] = [
          view().getUint32(iovec, true),
          view().getUint32(iovec + 4, true),
        ];
        output += Buffer.from(memory.buffer, address, length).toString("latin1");
      }
      view().setUint32(written, output.length - before, true);
      return 0;
    },
    proc_exit(status: number) {
      throw new Exit(status);
    },
  };

  const module = new WebAssembly.Module(new Uint8Array(wasm));
  const imports: WebAssembly.Imports = {};
  for (const { module: namespace, name } of WebAssembly.Module.imports(module)) {
    const unavailable = () => (namespace === "forkbox" ? -ENOSYS : ENOSYS);
    imports[namespace] = { ...imports[namespace], [name]: calls[name] ?? unavailable };
  }
  const { exports } = new WebAssembly.Instance(module, imports);
  memory = exports.memory as WebAssembly.Memory;
  try {
    (exports._start as () => void)();
  } catch (error) {
    if (!(error instanceof Exit)) throw error;
    if (error.status !== 0) throw new Error(`exited with ${error.status}: ${output}`);
  }
  return output;
}
