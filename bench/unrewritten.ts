/**
 * Runs a module straight on the engine, with just enough imports to time itself and print.
 * It refers to nothing outside itself, so that it can be sent to a page.
 */
export function runUnrewritten({ wasm, args }: { wasm: Uint8Array; args: string[] }): string {
  const ENOSYS = 52;
  const exited = new Error("exited");
  let memory: WebAssembly.Memory;
  let output = "";
  const view = () => new DataView(memory.buffer);
  const strings = ["program", ...args].map((text) => new TextEncoder().encode(`${text}\0`));

  const calls: WebAssembly.ModuleImports = {
    args_sizes_get(count: number, size: number) {
      view().setUint32(count, strings.length, true);
      view().setUint32(
        size,
        strings.reduce((sum, { length }) => sum + length, 0),
        true,
      );
      return 0;
    },
    args_get(pointers: number, buffer: number) {
      let next = buffer;
      for (const [index, string] of strings.entries()) {
        view().setUint32(pointers + 4 * index, next, true);
        new Uint8Array(memory.buffer).set(string, next);
        next += string.length;
      }
      return 0;
    },
    environ_sizes_get(count: number, size: number) {
      for (const address of [count, size]) view().setUint32(address, 0, true);
      return 0;
    },
    environ_get: () => 0,
    clock_gettime(_clock: number, time: number) {
      const now = performance.now();
      view().setBigInt64(time, BigInt(Math.floor(now / 1e3)), true);
      view().setInt32(time + 8, (now % 1e3) * 1e6, true);
      return 0;
    },
    fd_write(_fd: number, iovecs: number, count: number, written: number) {
      const before = output.length;
      for (let iovec = iovecs; iovec < iovecs + 8 * count; iovec += 8) {
        const [address, length] = [
          view().getUint32(iovec, true),
          view().getUint32(iovec + 4, true),
        ];
        output += String.fromCharCode(...new Uint8Array(memory.buffer, address, length));
      }
      view().setUint32(written, output.length - before, true);
      return 0;
    },
    proc_exit() {
      throw exited;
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
    if (error !== exited) throw error;
  }
  return output;
}
