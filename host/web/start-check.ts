/**
 * Tells the visitor why, if the playground does not start. scripts/build/web.ts adds this to the
 * page as a classic script, which a browser runs even where it refuses modules. So it can import
 * nothing.
 */

function causeOf(event: Event): string {
  if (event instanceof ErrorEvent) return event.message;
  if (location.protocol === "file:") return "It has to come from a web server, not from a file.";
  if (origin === "null") {
    return "It is in a sandboxed iframe. Add allow-same-origin to the iframe's sandbox attribute.";
  }
  return "Its script is missing, or the host does not serve it as JavaScript.";
}

addEventListener(
  "error",
  (event: Event) => {
    const hasStarted = document.querySelector("#files button");
    const isFatal = event instanceof ErrorEvent || event.target instanceof HTMLScriptElement;
    if (hasStarted || !isFatal) return;
    const notice = document.createElement("p");
    notice.className = "notice bad";
    notice.textContent = `The playground could not start. ${causeOf(event)}`;
    // It goes first, because the styles may be missing too and a frame shows only the page's top.
    const show = () => document.body.prepend(notice);
    if (document.body) show();
    else addEventListener("DOMContentLoaded", show);
  },
  { capture: true },
);
