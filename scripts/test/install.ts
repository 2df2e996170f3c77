/** Installs the programs that tests need, where that can be done without asking anything. */
import { spawnSync } from "node:child_process";
import { onPath, type PackageManager, type Program } from "./programs.ts";

/** `refresh` fetches the list of packages, which a new machine may lack. */
const COMMANDS: Record<PackageManager, { refresh?: string; install: string }> = {
  "apt-get": {
    refresh: "apt-get update -qq",
    install: "apt-get install -qq --no-install-recommends",
  },
  dnf: { install: "dnf install -y" },
  pacman: { install: "pacman -S --needed --noconfirm" },
};

const PLAYWRIGHT = "npx playwright-core install";

const manager = (Object.keys(COMMANDS) as PackageManager[]).find((name) => onPath(name).length > 0);
const isRoot = process.getuid?.() === 0;
/** The system's packages have been tried for these, and did not give them. */
const notPackaged = new Set<Program>();

/** Resolves with those that are still missing. */
export async function provide(programs: readonly Program[]): Promise<Program[]> {
  let missing = await missingOf(programs);
  if (manager && missing.some(({ packages }) => packages[manager]) && mayInstall()) {
    const { refresh, install } = COMMANDS[manager];
    if (refresh) runAsRoot(refresh);
    // One at a time, so that a name which this system lacks does not hold up the others.
    for (const { packages } of missing) {
      if (packages[manager]) runAsRoot(`${install} ${packages[manager]}`);
    }
    missing = await missingOf(missing);
    for (const program of missing) notPackaged.add(program);
  }
  for (const { playwright } of missing) if (playwright) run(`${PLAYWRIGHT} ${playwright}`);
  return missingOf(missing);
}

/** The command that would install it, or else what to do. */
export function adviceFor(program: Program): string {
  const { title, packages, playwright, advice = `install ${title}` } = program;
  if (manager && packages[manager] && !(playwright && notPackaged.has(program))) {
    const { refresh = [], install } = COMMANDS[manager];
    const steps = [refresh, `${install} ${packages[manager]}`].flat();
    return steps.map((step) => (isRoot ? step : `sudo ${step}`)).join(" && ");
  }
  return playwright ? `${PLAYWRIGHT} --with-deps ${playwright}` : advice;
}

async function missingOf(programs: readonly Program[]): Promise<Program[]> {
  const paths = await Promise.all(programs.map((program) => program.find()));
  return programs.filter((_, at) => !paths[at]);
}

/** With -n, sudo fails where it would ask for a password. */
function mayInstall(): boolean {
  return isRoot || spawnSync("sudo", ["-n", "true"]).status === 0;
}

function runAsRoot(command: string): void {
  run(`${isRoot ? "" : "sudo -n env "}DEBIAN_FRONTEND=noninteractive ${command}`);
}

/** Its status is of no use: the caller looks for the program afterwards. */
function run(command: string): void {
  console.error(`getting what the tests need: ${command}`);
  spawnSync(command, { shell: true, stdio: ["ignore", 2, 2] });
}
