import { dataBase, FRAME_EDGE, lines, masked, type Scope } from "./scope.ts";
import type { ValueType } from "./types.ts";

type StorableType = Exclude<ValueType, "funcref" | "externref">;

const LOADS: Record<StorableType, string> = {
  i32: "load load8_s load8_u load16_s load16_u",
  i64: "load load8_s load8_u load16_s load16_u load32_s load32_u",
  f32: "load",
  f64: "load",
  v128:
    "load load8x8_s load8x8_u load16x4_s load16x4_u load32x2_s load32x2_u load8_splat " +
    "load16_splat load32_splat load64_splat load32_zero load64_zero",
};

const STORES: Record<StorableType, string> = {
  i32: "store store8 store16",
  i64: "store store8 store16 store32",
  f32: "store",
  f64: "store",
  v128: "store",
};

/** Code for an address and the static offset to go with it. 16 bytes there are accessible. */
function place(scope: Scope): { address: string; offset: number } {
  const { choose, frame } = scope;
  if (frame && choose.oneIn(2)) {
    const edge = choose.pick([0, frame.size - FRAME_EDGE]);
    return { address: "local.get $frame", offset: edge + choose.below(FRAME_EDGE - 15) };
  }
  if (choose.oneIn(8)) {
    const lastBytes = "memory.size i32.const 16 i32.shl i32.const 32 i32.sub";
    return { address: lastBytes, offset: choose.below(17) };
  }
  const start = dataBase(scope.layout) + choose.below(128);
  const offset = choose.pick([0, start, Math.min(start, 24), choose.below(start + 1)]);
  const base = `i32.const ${start - offset}`;
  if (choose.oneIn(3)) return { address: base, offset };
  return { address: lines(masked(scope, 255), offset === start ? "" : `${base} i32.add`), offset };
}

function laneAccess(scope: Scope, verb: "load" | "store"): string {
  const bits = scope.choose.pick([8, 16, 32, 64]);
  const { address, offset } = place(scope);
  const lane = scope.choose.below(128 / bits);
  return lines(address, scope.values("v128"), `v128.${verb}${bits}_lane offset=${offset} ${lane}`);
}

export function load(scope: Scope, type: StorableType): string {
  const { choose } = scope;
  if (type === "v128" && choose.oneIn(3)) return laneAccess(scope, "load");
  if (type === "i32" && choose.oneIn(8)) return "memory.size";
  if (type === "i32" && choose.oneIn(8)) return lines(masked(scope, 1), "memory.grow");
  const { address, offset } = place(scope);
  const name = choose.pick(LOADS[type].split(" "));
  return lines(address, `${type}.${name} offset=${offset} ${choose.oneIn(3) ? "align=1" : ""}`);
}

export function store(scope: Scope): string {
  const { choose } = scope;
  if (choose.oneIn(6)) return laneAccess(scope, "store");
  const type = choose.pick(["i32", "i64", "f32", "f64", "v128"] as const);
  const { address, offset } = place(scope);
  return lines(
    address,
    scope.values(type),
    type.startsWith("f") ? `call $canonical_${type}` : "",
    `${type}.${choose.pick(STORES[type].split(" "))} offset=${offset}`,
  );
}

export function bulkMemory(scope: Scope): string {
  const { choose } = scope;
  const address = () => lines(masked(scope, 255), `i32.const ${dataBase(scope.layout)} i32.add`);
  const length = () => (choose.oneIn(2) ? masked(scope, 127) : `i32.const ${choose.below(128)}`);
  // Reading `$bytes_dropped` traps once it is dropped, which another instance has to remember.
  const segment = choose.oneIn(5) ? "$bytes_dropped" : "$bytes_kept";
  return choose.pick([
    () => lines(address(), address(), length(), "memory.copy"),
    () => lines(address(), scope.values("i32"), length(), "memory.fill"),
    () => lines(address(), masked(scope, 15), masked(scope, 15), `memory.init ${segment}`),
    () => "data.drop $bytes_dropped",
    () => lines(masked(scope, 1), "memory.grow call $observe_i32"),
  ])();
}
