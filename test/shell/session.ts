import { Machine } from "../../host/index.ts";

const ESCAPE = "\x1b";
const OUTPUT = new RegExp(`${ESCAPE}\\[(\\d*)(\\w)|[^${ESCAPE}]`, "gu");

/** The rows that a terminal shows after `output`, with ▏ at the cursor. It never scrolls. */
function render(output: string, columns: number): string {
  const rows: string[][] = [];
  let [row, column] = [0, 0];
  for (const [text, count, command] of output.matchAll(OUTPUT)) {
    if (command === "A") row -= Number(count);
    else if (command === "C") column += Number(count);
    else if (command === "J") rows.splice(row, Infinity, rows[row]?.slice(0, column) ?? []);
    else if (text === "\r") column = 0;
    else if (text === "\n") row++;
    else if (!command && text >= " ") {
      const cells = /\p{Script=Han}/u.test(text) ? [text, ""] : [text];
      if (column + cells.length > columns) [row, column] = [row + 1, 0];
      for (const cell of cells) cellsOf(row)[column++] = cell;
    }
  }
  cellsOf(row).splice(column, 0, "▏");
  return Array.from(rows, (cells) => cells?.join("").trimEnd()).join("\n");

  function cellsOf(index: number): string[] {
    rows[index] ??= Array<string>(columns).fill(" ");
    return rows[index];
  }
}

/** An interactive shell on a terminal. */
export async function startSession({ columns = 80, env = {} } = {}) {
  const machine = await Machine.create();
  const keyboard = new TransformStream<Uint8Array, Uint8Array>();
  const keys = keyboard.writable.getWriter();
  const decoder = new TextDecoder();
  let output = "";
  let onOutput = () => {};
  const stream = new WritableStream<Uint8Array>({
    write(chunk) {
      output += decoder.decode(chunk, { stream: true });
      onOutput();
    },
  });
  const { exited: exit } = await machine.spawn("/bin/sh", [], {
    env,
    stdin: keyboard.readable,
    stdout: stream,
    pty: { columns },
    timeoutSeconds: 20,
  });

  /** Types, and waits until the screen ends with `ending`. */
  function type(text: string, ending: string): Promise<void> {
    return new Promise((resolve, reject) => {
      const fail = () =>
        reject(new Error(`expected:\n${ending}\nbut saw:\n${render(output, columns)}`));
      exit.then(fail, fail);
      onOutput = () => {
        if (render(output, columns).endsWith(ending)) resolve();
      };
      if (text) keys.write(Buffer.from(text)).catch(reject);
      else onOutput();
    });
  }

  async function leave(text = "exit\r"): Promise<number> {
    await keys.write(Buffer.from(text));
    return (await exit).status;
  }

  await type("", "$ ▏");
  return { type, leave };
}
