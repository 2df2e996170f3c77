/** The oldest Node that the package supports. npm fetches it into its own cache. */
import { execSync } from "node:child_process";
import { readFileSync } from "node:fs";

const { engines } = JSON.parse(readFileSync("package.json", "utf8"));
const version = `${engines.node.replace(">=", "")}.0.0`;

const said = execSync(
  `npm exec --yes --package=node@${version} -- node -p "process.version + process.execPath"`,
  {
    encoding: "utf8",
  },
).trim();
if (!said.startsWith(`v${version}`)) throw new Error(`npm did not give Node ${version}: ${said}`);

export const OLDEST_NODE = said.slice(`v${version}`.length);
