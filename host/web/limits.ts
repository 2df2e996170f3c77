import type { LimitHit, MachineOptions } from "forkbox";
import { byId } from "./dom.ts";
import { recall, remember } from "./preferences.ts";

const USUAL_LIMITS = { memoryMiB: 256, maxProcesses: 256, cpuSeconds: 60, exploreSeconds: 10 };

/**
 * A machine reserves this many processes for the super user, and the page's programs run as an
 * ordinary user.
 */
const RESERVED_PROCESSES = 10;

export type Limits = Readonly<typeof USUAL_LIMITS>;

/**
 * Sets up the Limits dialog, whose fields check the ranges. Returns a function that gives the
 * current limits.
 */
export function setUpLimits(): () => Limits {
  const dialog = byId<HTMLDialogElement>("limits");
  const fields = [...dialog.querySelectorAll("input")];
  const show = (values: URLSearchParams) => {
    for (const field of fields) {
      field.value = values.get(field.name) ?? "";
      if (!field.validity.valid) field.valueAsNumber = USUAL_LIMITS[field.name as keyof Limits];
    }
  };
  const read = () => new URLSearchParams(fields.map(({ name, value }) => [name, value]));
  show(new URLSearchParams(recall("limits")));
  let current = read();

  byId("open-limits").onclick = () => {
    show(current);
    dialog.returnValue = "";
    dialog.showModal();
  };
  dialog.onclose = () => {
    if (!dialog.returnValue) return;
    current = read();
    remember("limits", String(current));
  };
  return () =>
    Object.fromEntries([...current].map(([name, value]) => [name, Number(value)])) as Limits;
}

export function machineLimits({
  memoryMiB,
  maxProcesses,
}: Limits): Pick<MachineOptions, LimitHit["limit"]> {
  return { memoryMiB, maxProcesses: maxProcesses + RESERVED_PROCESSES };
}

/** Words a limit hit in the dialog's terms, for a machine that was made with `options`. */
export function describeHit({ limit, message }: LimitHit, options: MachineOptions): string {
  const most = options.maxProcesses! - RESERVED_PROCESSES;
  const fact =
    limit === "maxProcesses"
      ? `A fork failed at the limit of ${most} ${most === 1 ? "process" : "processes"}`
      : message.charAt(0).toUpperCase() + message.slice(1);
  const isInDialog = limit in USUAL_LIMITS;
  return isInDialog ? `${fact}. You can raise it under Limits.` : `${fact}.`;
}
