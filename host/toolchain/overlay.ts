/** The tools' file system ignores `..`. Clang resolves it itself for the files in an overlay. */
import { type Files, toText } from "./files.ts";
import { SYSROOT } from "./flags.ts";

const OVERLAY = `${SYSROOT}/overlay.json`;
const INCLUDES_PARENT = /^[ \t]*#[ \t]*(include|embed|define).*\.\.\//m;

export function overlayFor(files: Files): Files {
  const roots = Object.keys(files).map((path) => ({
    type: "file",
    name: `/${path}`,
    "external-contents": `/${path}`,
  }));
  return { [OVERLAY]: JSON.stringify({ version: 0, "use-external-names": false, roots }) };
}

export function overlayFlags(files: Files): string[] {
  const isNeeded = Object.values(files).some((text) => INCLUDES_PARENT.test(toText(text)));
  return isNeeded ? ["-ivfsoverlay", OVERLAY] : [];
}
