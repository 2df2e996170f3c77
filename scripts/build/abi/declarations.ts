// Reads the functions that a file of the kernel exports. TypeScript's parser can, since
// AssemblyScript has the same syntax.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { FunctionDeclaration } from "typescript";

/** Its types are as the kernel's source names them. */
export interface Signature {
  readonly parameters: readonly (readonly [name: string, type: string])[];
  readonly result: string;
}

export type Signatures = ReadonlyMap<string, Signature>;

export async function exportedFunctions(path: string): Promise<Signatures> {
  const { default: ts } = await import("typescript");
  const source = ts.createSourceFile(
    path,
    readFileSync(path, "utf8"),
    ts.ScriptTarget.Latest,
    true,
  );
  const functions = new Map<string, Signature>();
  for (const statement of source.statements) {
    if (ts.isFunctionDeclaration(statement)) {
      const isExported = ts.getCombinedModifierFlags(statement) & ts.ModifierFlags.Export;
      if (isExported) functions.set(statement.name!.text, signatureOf(statement));
    } else if (ts.isExportDeclaration(statement) && statement.moduleSpecifier) {
      const { exportClause, moduleSpecifier } = statement;
      const theirs = await exportedFunctions(resolve(path, moduleSpecifier.getText().slice(1, -1)));
      if (!exportClause || !ts.isNamedExports(exportClause)) {
        for (const [name, signature] of theirs) functions.set(name, signature);
        continue;
      }
      for (const { name, propertyName = name } of exportClause.elements) {
        const signature = theirs.get(propertyName.text);
        if (signature) functions.set(name.text, signature);
      }
    }
  }
  return functions;
}

function signatureOf({ parameters, type }: FunctionDeclaration): Signature {
  return {
    parameters: parameters.map(({ name, type }) => [name.getText(), type!.getText()]),
    result: type!.getText(),
  };
}

function resolve(importer: string, specifier: string): string {
  const path = join(dirname(importer), specifier);
  return existsSync(`${path}.ts`) ? `${path}.ts` : join(path, "index.ts");
}
