/** The same program, rewritten in another way: see host/rewrite/variant.ts. */
import { rewriteInSteps, rewriteLibrary } from "../rewrite/rewrite.ts";
import { FAST, type Variant } from "../rewrite/variant.ts";
import { describe } from "./description.ts";
import { type Loading, loadNow } from "./loader.ts";
import type { LoadedModule, Program } from "./program.ts";

const VARIANTS = {
  fast: () => FAST,
  /** This variant can suspend at the start of every source line. */
  stepping: (module) => ({ stops: describe(module).debugInfo.lineStarts() }),
} as const satisfies Record<string, (module: LoadedModule) => Variant>;

export type VariantName = keyof typeof VARIANTS;

type Code = Pick<LoadedModule, "variant" | "module" | "index">;

/**
 * The compiled variants of each module, keyed by its source bytes. Each program and each library
 * has its own copy of those bytes.
 */
const codes = new WeakMap<Uint8Array, Partial<Record<VariantName, Code>>>();
/**
 * The variants of each Program. They are cached because the pool reuses an instance only for the
 * very same Program object.
 */
const families = new WeakMap<Program, Partial<Record<VariantName, Program>>>();

/** Returns a variant of `program`, which shares its data and its tables. */
export function variantOf(program: Program, name: VariantName): Program {
  const family = families.get(program) ?? {};
  family[name] ??= {
    ...withCode(program, name),
    libraries: program.libraries.map((library) => withCode(library, name)),
  };
  families.set(program, family).set(family[name], family);
  return family[name];
}

function withCode<Module extends LoadedModule>(original: Module, name: VariantName): Module {
  // A module is always loaded as the fast variant.
  const { source, variant, module, index } = original;
  const known = codes.get(source) ?? { fast: { variant, module, index } };
  codes.set(source, known);
  known[name] ??= loadNow(load(original, VARIANTS[name](original)));
  return { ...original, ...known[name] };
}

function* load({ source, place }: LoadedModule, variant: Variant): Loading<Code> {
  const steps = place ? rewriteLibrary(source, place, variant) : rewriteInSteps(source, variant);
  const { bytes, index } = yield* steps;
  return { variant, index, module: yield bytes };
}
