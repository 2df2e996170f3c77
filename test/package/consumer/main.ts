// Only type-checked, against the installed package.
import { compile, type Diagnostic, ForkboxError, Machine, run } from "forkbox";

export async function diagnose(source: string): Promise<readonly Diagnostic[] | undefined> {
  try {
    return (await compile(source, { flags: ["-Wall"] })).diagnostics;
  } catch (error) {
    return error instanceof ForkboxError ? error.diagnostics : undefined;
  }
}

export async function echo(text: string): Promise<string> {
  await using machine = await Machine.create({ worker: true });
  await machine.fs.writeFile("text", text);
  return (await machine.run("cat", ["text"])).stdout;
}

export async function misuse(): Promise<number> {
  // @ts-expect-error: a limit is a number.
  const { stdout } = await run("", { timeoutSeconds: "1" });
  // @ts-expect-error: the output is text.
  return stdout;
}
