import { Machine, run } from "forkbox";

const actions = {
  runWasm: (bytes: number[], worker: boolean) => run(Uint8Array.from(bytes), { worker }),

  runSource: (source: string, worker: boolean) => run(source, { worker }),

  async runShell(script: string, worker: boolean) {
    const machine = await Machine.create({ worker });
    return machine.run("/bin/sh", ["-c", script]).finally(() => machine.dispose());
  },
};

Object.assign(window, actions);
