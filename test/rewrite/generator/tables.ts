import { lines, masked, type Scope } from "./scope.ts";

type ReferenceType = "funcref" | "externref";

/** Each starts with at least four entries and can grow. */
const TABLES: Record<ReferenceType, readonly string[]> = {
  funcref: ["$tags", "$spare_tags"],
  externref: ["$externs"],
};

function slot(scope: Scope, table: string): string {
  return lines(scope.values("i32"), `table.size ${table} i32.rem_u`);
}

export function tableRead(scope: Scope, type: ReferenceType): string {
  const table = scope.choose.pick(TABLES[type]);
  return lines(slot(scope, table), `table.get ${table}`);
}

export function tableWrite(scope: Scope): string {
  const { choose } = scope;
  const type = choose.oneIn(4) ? "externref" : "funcref";
  const table = choose.pick(TABLES[type]);
  const small = () => masked(scope, 1);
  const upToTwo = () => `i32.const ${choose.below(3)}`;
  // Reading `$refs_dropped` traps once it is dropped, which another instance has to remember.
  const segment = choose.oneIn(5) ? "$refs_dropped" : "$refs_kept";
  return choose.pick([
    () => lines(slot(scope, table), scope.values(type), `table.set ${table}`),
    () => lines(scope.values(type), upToTwo(), `table.grow ${table} call $observe_i32`),
    () => lines(small(), scope.values(type), upToTwo(), `table.fill ${table}`),
    () => lines(upToTwo(), small(), upToTwo(), `table.copy ${table} ${choose.pick(TABLES[type])}`),
    () => lines(small(), upToTwo(), upToTwo(), `table.init $tags ${segment}`),
    () => "elem.drop $refs_dropped",
    () => `table.size ${table} call $observe_i32`,
  ])();
}
