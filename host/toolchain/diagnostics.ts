import type { Diagnostic } from "../results.ts";

/** Matches one diagnostic. Quoted source lines are indented, so they never match. */
const DIAGNOSTIC =
  /^(?:(?<file>\S.*?):(?<line>\d+):(?:(?<column>\d+):)? |[^\s:][^:\n]*?: )??(?:fatal )?(?<severity>error|warning|note): (?<message>.*)$/gm;

/** From what the compiler and the linker have printed. */
export function parseDiagnostics(text: string): Diagnostic[] {
  return Array.from(text.matchAll(DIAGNOSTIC), ({ groups = {} }) => {
    const { file, line, column, severity, message = "" } = groups;
    const place = file && {
      file: file.replace(/^\.?\//, ""),
      line: Number(line),
      column: Number(column ?? 1),
    };
    return { severity: severity as Diagnostic["severity"], message, ...place };
  });
}
