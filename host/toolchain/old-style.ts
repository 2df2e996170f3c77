/**
 * Supports calls of functions that have not been declared. On x86-64 they mostly work. In wasm the
 * arguments of a variadic function are passed in memory, and clang refuses a later `void`
 * definition. So such a file is compiled again with the missing declarations included.
 */
import { runClang } from "./emit-object.ts";
import { type BinaryFiles, type Files, toText } from "./files.ts";
import { SYSROOT } from "./flags.ts";
import type { Workspace } from "./llvm.ts";

/** The parameters of libc's functions that are variadic or take 64 bits. */
const PARAMETERS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "const char *, ...": "warn warnx printf scanf",
    "const char *, const char *, ...": "execl execle execlp sscanf",
    "char *, const char *, ...": "sprintf",
    "const char *, int, ...": "open sem_open mq_open",
    "int, const char *, int, ...": "openat",
    "int, int, ...": "fcntl ioctl",
    "int, int, int, ...": "semctl",
    "int, const char *, ...": "err errx dprintf syslog",
    "int, int, const char *, ...": "error",
    "char **, const char *, ...": "asprintf",
    "const void *, ...": "wprintf wscanf",
    "int, long long, int": "lseek",
    "int, long long": "ftruncate",
    "const char *, long long": "truncate",
    "int, const void *, unsigned long, long long": "pread pwrite",
    "void *, unsigned long, int, int, int, long long": "mmap",
  }).flatMap(([parameters, names]) => names.split(" ").map((name) => [name, parameters])),
);

/**
 * The generated header. It goes among the system's headers, so that dependency files leave it out.
 */
const HEADER = "__implicit_declarations.h";
/**
 * Does not match what clang calls "library functions", such as printf, which it declares itself.
 */
const UNDECLARED = /(?:call to undeclared function|implicit declaration of function) '(\w+)'/g;
/** The error, the quoted source beneath it, and its note. */
const CONFLICT =
  /^(.+):(\d+):\d+: error: conflicting types for '(\w+)'\n(?:(?: |In file included).*\n)*.+: note: previous implicit declaration/gm;
const ODD_MAIN = /^(.+):\d+:\d+: error: second parameter of 'main'.*/m;
const SECOND_PARAMETER = /(\bmain\s*\([^,()]+,)[\w *]*?(\w+)(?: *\[\w*\])*(?=\s*[,)])/g;
const DECLARATION = /^[ \t]*(extern|int|void)\b[^;={}"\n]*;/gm;
const NO_PARAMETERS = /\b(\w+) ?\(\)/g;
const ERROR = /^\S.*: (fatal )?error: /gm;
const SUMMARY = /^\d+ (warning|error).* generated\.\n/m;
/** With one of these, clang does not mention an undeclared function. */
const SILENCER = /^(-w|-Wno-(implicit.*|everything)|-std=(c|gnu|iso9899:19)(89|90).*)$/;
/**
 * Parameter types that are promoted in a call, and so conflict with an old-style `()` declaration.
 */
const NARROW_PARAMETER = /\b(char|short|float|_Bool)\s+\w+\s*[,)]/;

/** Runs one of the driver's commands for clang itself. */
export async function compileUnit(workspace: Workspace, step: readonly string[]): Promise<boolean> {
  const isC = step.includes("-emit-obj") && step[step.lastIndexOf("-x") + 1] === "c";
  const completed = isC ? completeDeclarations(workspace.files()) : {};
  if (Object.keys(completed).length > 0) {
    // If this fails, the function may be the program's own.
    const branch = workspace.branch(completed);
    if (await compileAndMend(branch, step)) {
      workspace.adopt(branch);
      workspace.stderr += branch.stderr;
      return true;
    }
  }
  return compileAndMend(workspace, step);
}

/** The sources that have a declaration such as `int printf();`, with its parameters filled in. */
function completeDeclarations(files: BinaryFiles): Files {
  const completed: Record<string, string> = {};
  for (const [path, contents] of Object.entries(files)) {
    if (path.startsWith(SYSROOT) || !/\.[ch]$/.test(path)) continue;
    const text = toText(contents);
    const complete = text.replace(DECLARATION, (declaration) =>
      declaration.replace(NO_PARAMETERS, (declarator, name: string) => {
        const parameters = PARAMETERS.get(name);
        return parameters?.endsWith("...") ? `${name}(${parameters})` : declarator;
      }),
    );
    if (complete !== text) completed[path] = complete;
  }
  return completed;
}

async function compileAndMend(workspace: Workspace, step: readonly string[]): Promise<boolean> {
  const first = workspace.branch();
  const succeeded = await runClang(first, step);
  const mended = mendMain(first);
  if (mended) {
    workspace.adopt(workspace.branch(mended));
    if (!step.includes("-w"))
      workspace.stderr += `${first.stderr.match(ODD_MAIN)?.[0].replace("error", "warning")}\n`;
    return compileAndMend(workspace, step);
  }
  const finish = (branch: Workspace, said: string, result: boolean) => {
    workspace.adopt(branch);
    workspace.stderr += said;
    return result;
  };

  const late = lateVoidFunctions(first);
  const isMendable =
    succeeded || (late.size > 0 && late.size === first.stderr.match(ERROR)?.length);
  if (!isMendable || !step.includes("-emit-obj")) return finish(first, first.stderr, succeeded);

  const undeclared = step.some((word) => SILENCER.test(word))
    ? await probe(workspace, step)
    : first;
  const declarations = new Map([...libcFunctions(undeclared.stderr), ...late]);
  while (declarations.size > 0) {
    const text = [...declarations.values()].join("\n");
    const again = workspace.branch({ [`${SYSROOT}/include/${HEADER}`]: text });
    if (await runClang(again, [...step, "-include", HEADER])) {
      const said = succeeded ? first.stderr : asWarnings(first.stderr);
      return finish(again, step.includes("-w") ? "" : said, true);
    }
    // The program may have a function of its own by one of libc's names, such as `error`.
    const misfits = [...declarations.keys()].filter(
      (name) => !late.has(name) && again.stderr.includes(`'${name}'`),
    );
    if (misfits.length === 0) break;
    for (const name of misfits) declarations.delete(name);
  }
  return finish(first, first.stderr, succeeded);
}

/** Compiles again with the warning turned on, only to find the undeclared functions. */
async function probe(workspace: Workspace, step: readonly string[]): Promise<Workspace> {
  const branch = workspace.branch();
  const loud = step.filter((word) => word !== "-w");
  await branch.attempt([...loud, "-Wimplicit-function-declaration", "-fsyntax-only"]);
  return branch;
}

function libcFunctions(diagnostics: string): [name: string, declaration: string][] {
  return Array.from(diagnostics.matchAll(UNDECLARED), ([, name = ""]) => name)
    .filter((name) => PARAMETERS.has(name))
    .map((name) => [name, `int ${name}(${PARAMETERS.get(name)});`]);
}

/** Declarations for the functions that are called first and then turn out to be `void`. */
function lateVoidFunctions(compiled: Workspace): Map<string, string> {
  const declarations = new Map<string, string>();
  for (const [, path = "", line, name = ""] of compiled.stderr.matchAll(CONFLICT)) {
    const lines = toText(compiled.files()[pathOf(path)] ?? "").split("\n");
    // The type may stand on the line before the name.
    const text = lines.slice(Math.max(Number(line) - 2, 0)).join("\n");
    const [, parameters] = new RegExp(`\\bvoid\\s+${name}\\s*(\\([^()]*\\)|\\()`).exec(text) ?? [];
    if (parameters === undefined) continue;
    declarations.set(name, `void ${name}${NARROW_PARAMETER.test(parameters) ? parameters : "()"};`);
  }
  return declarations;
}

/** Clang refuses a `main` such as `main(int argc, char *argv)`. Returns its file with that put right. */
function mendMain(compiled: Workspace): Files | undefined {
  const path = pathOf(ODD_MAIN.exec(compiled.stderr)?.[1] ?? "");
  const text = toText(compiled.files()[path] ?? "");
  const mended = text.replace(SECOND_PARAMETER, "$1 char **$2");
  return mended === text ? undefined : { [path]: mended };
}

const pathOf = (reported: string): string => reported.replace(/^\.?\//, "");

function asWarnings(diagnostics: string): string {
  return diagnostics
    .replaceAll(": error: conflicting", ": warning: conflicting")
    .replace(SUMMARY, "");
}
