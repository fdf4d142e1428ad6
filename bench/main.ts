/** `npm run bench -- [section…]`. All load stays on loopback, and every run is bounded. */

import { cpus, totalmem } from "node:os";
import { history } from "./history.js";
import { listeners } from "./listeners.js";
import { memory } from "./memory.js";
import { ownCode } from "./own-code.js";
import { protos } from "./protos.js";
import { scale } from "./scale.js";
import { startUp } from "./start-up.js";
import { tenants } from "./tenants.js";
import { throughput } from "./throughput.js";
import { tokens } from "./tokens.js";
import { transfer } from "./transfer.js";
import { trash } from "./trash.js";

const sections = new Map(
  Object.entries({
    throughput,
    start: startUp,
    scale,
    trash,
    history,
    listeners,
    transfer,
    tokens,
    tenants,
    code: ownCode,
    memory,
    protos,
  }),
);

const asked = process.argv.length > 2 ? process.argv.slice(2) : ["throughput"];
const names = asked.includes("all") ? [...sections.keys()] : asked;
if (!names.every((name) => sections.has(name))) {
  console.error(`Choose from: ${[...sections.keys()].join(", ")}, all.`);
  process.exit(1);
}

// Exiting runs the hooks that stop the servers and their database.
process.on("SIGINT", () => process.exit(130));
const gibibytes = Math.round(totalmem() / 2 ** 30);
const processor = `${cpus().length} cores (${cpus()[0]?.model})`;
console.log(`${processor}, ${gibibytes} GiB, Node ${process.version}`);
for (const name of names) await sections.get(name)?.();
