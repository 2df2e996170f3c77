import type { ModuleBuilder } from "../builder.ts";
import { addSyscallStub } from "../syscall-stub.ts";
import { CheckedBody, UncheckedBody } from "./body.ts";
import { findSavedLocals } from "./liveness.ts";
import { lower } from "./lower.ts";
import type { LoweredFunction } from "./steps.ts";
import { Twin } from "./twin.ts";

/** Rewrites one source function. Returns its lowered form, or undefined for a system call. */
export function addFunction(builder: ModuleBuilder, index: number): LoweredFunction | undefined {
  const twin = builder.beginFunction(index);
  if (!builder.source.bodies[index]) return void addSyscallStub(builder, index, twin);
  const lowered = lower(builder, index);
  if (builder.survey.uncheckedCost.has(index)) {
    new UncheckedBody(builder, lowered, twin).write();
    return lowered;
  }
  findSavedLocals(lowered, builder.allowance);
  builder.countCommonSites(lowered.sites.findLastIndex(({ isCommon }) => isCommon) + 1);
  new CheckedBody(builder, lowered, twin).write();
  new Twin(builder, lowered, twin).write();
  return lowered;
}
