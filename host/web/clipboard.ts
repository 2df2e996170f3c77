/** Call it while a click is being handled. WebKit refuses a write that comes any later. */
export async function copyText(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    if (!copyByCommand(text)) {
      throw new Error("This browser refuses the clipboard. Copy the text from its box instead.");
    }
  }
}

/** The older way also works over plain HTTP, and in an iframe that is not allowed the clipboard. */
function copyByCommand(text: string): boolean {
  let isCopied = false;
  const supply = (event: ClipboardEvent) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    // The editor and the terminal would put their own selection there.
    event.stopPropagation();
    isCopied = Boolean(event.clipboardData);
  };
  addEventListener("copy", supply, { capture: true });
  document.execCommand("copy");
  removeEventListener("copy", supply, { capture: true });
  return isCopied;
}
