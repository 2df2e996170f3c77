import loadWabt from "wabt";

const wabt = await loadWabt();

const FEATURES = {
  exceptions: true,
  function_references: true,
  gc: true,
  memory64: true,
  multi_memory: true,
  relaxed_simd: true,
  tail_call: true,
  threads: true,
};

/** Assembles WAT without validating it. Only `unusual` text may use features we do not run. */
export function assemble(text: string, { unusual = false } = {}): Uint8Array<ArrayBuffer> {
  const module = wabt.parseWat("test.wat", text, unusual ? FEATURES : { tail_call: true });
  try {
    return new Uint8Array(module.toBinary({}).buffer);
  } finally {
    module.destroy();
  }
}
