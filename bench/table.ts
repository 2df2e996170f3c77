const NAME_WIDTH = 34;
const CELL_WIDTH = 13;

export function printRow(name: string, ...cells: string[]): void {
  console.log(name.padEnd(NAME_WIDTH) + cells.map((cell) => cell.padStart(CELL_WIDTH)).join(""));
}

export function printHeading(name: string, ...columns: string[]): void {
  console.log();
  printRow(name, ...columns);
  console.log("-".repeat(NAME_WIDTH + CELL_WIDTH * columns.length));
}

export function formatTime(nanoseconds: number): string {
  if (Number.isNaN(nanoseconds)) return "-";
  if (nanoseconds >= 1e6) return `${(nanoseconds / 1e6).toFixed(2)} ms`;
  if (nanoseconds >= 1e3) return `${(nanoseconds / 1e3).toFixed(2)} µs`;
  return `${nanoseconds.toFixed(1)} ns`;
}

export function formatRatio(ratio: number): string {
  return Number.isNaN(ratio) ? "-" : `${ratio.toFixed(2)}×`;
}
