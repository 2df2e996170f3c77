/**
 * LLVM does not buffer text here, so it writes IR and diagnostics a word or a letter at a time, and
 * the streams of clang's package take microseconds for each write. This file replaces those
 * streams, and copies the text straight from the tool's memory.
 */
import type { SparseBuffer } from "./zeros.ts";

type Write = (fd: number, vectors: number, count: number, written: number) => number;

const [STDOUT, STDERR] = [1, 2];
/** A `struct iovec` is an address and a length. */
const VECTOR_WORDS = 2;

/**
 * Calls `start`, which starts a loaded tool, and sends what that tool prints to these buffers.
 * The package has no option for this. It looks up `WebAssembly.instantiate` as it starts, so that
 * is replaced, and is put back before any other code can run.
 */
export function withDirectOutput<T>(stdout: SparseBuffer, stderr: SparseBuffer, start: () => T): T {
  const { instantiate } = WebAssembly;
  const redirected = async (module: WebAssembly.Module, imports?: WebAssembly.Imports) => {
    const wasi = imports?.wasi_snapshot_preview1;
    if (!wasi?.fd_write) return instantiate(module, imports);
    const usualWrite = wasi.fd_write as Write;
    let bytes = new Uint8Array();
    let words = new Uint32Array();
    const write: Write = (fd, vectors, count, written) => {
      if (fd !== STDOUT && fd !== STDERR) return usualWrite(fd, vectors, count, written);
      const output = fd === STDOUT ? stdout : stderr;
      // A view becomes empty when the memory grows.
      if (bytes.length === 0) {
        const { buffer } = instance.exports.memory as WebAssembly.Memory;
        [bytes, words] = [new Uint8Array(buffer), new Uint32Array(buffer)];
      }
      let total = 0;
      for (let i = 0, at = vectors >>> 2; i < count; i++, at += VECTOR_WORDS) {
        output.append(bytes, words[at]!, words[at]! + words[at + 1]!);
        total += words[at + 1]!;
      }
      words[written >>> 2] = total;
      return 0;
    };
    const instance = await instantiate(module, {
      ...imports,
      wasi_snapshot_preview1: { ...wasi, fd_write: write },
    });
    return instance;
  };
  WebAssembly.instantiate = redirected as typeof instantiate;
  try {
    return start();
  } finally {
    WebAssembly.instantiate = instantiate;
  }
}
