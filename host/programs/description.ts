/** What reports and debuggers need to know about a module. It is worked out when it is first asked for. */
import { DebugInfo } from "../dwarf/debug-info.ts";
import { SiteTable } from "../rewrite/site-table.ts";
import type { LoadedModule } from "./program.ts";

export class Description {
  readonly debugInfo: DebugInfo;
  readonly #module: LoadedModule;
  #sites: SiteTable | undefined;

  constructor(module: LoadedModule) {
    this.#module = module;
    this.debugInfo = new DebugInfo(module.source);
  }

  get sites(): SiteTable {
    const { source, index, variant, place } = this.#module;
    this.#sites ??= new SiteTable(source, index, variant, place);
    return this.#sites;
  }
}

/** A description is outside the memory budget, so the garbage collector may take it at any time. */
const descriptions = new WeakMap<WebAssembly.Module, WeakRef<Description>>();

export function describe(module: LoadedModule): Description {
  const description = descriptions.get(module.module)?.deref() ?? new Description(module);
  descriptions.set(module.module, new WeakRef(description));
  return description;
}
