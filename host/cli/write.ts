/** Settles once the system has taken the data, which is what holds a fast writer back. */
export function writeTo(output: NodeJS.WritableStream, data: string | Uint8Array): Promise<void> {
  // The callback reports a failure. Without a listener, the "error" event would also end the
  // process.
  if (!output.listeners("error").includes(ignore)) output.on("error", ignore);
  return new Promise((resolve, reject) => {
    output.write(data, (error) => (error ? reject(error) : resolve()));
  });
}

export function ignore(): void {}
