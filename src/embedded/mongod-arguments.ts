import { totalmem } from "node:os";
import type { DataFolder } from "./data-folder.js";
import { loopback } from "./port.js";

export const replicaSetName = "bookstore";

export type MongodSettings = {
  binary: string;
  folder: DataFolder;
  port: number;
  parameters: Record<string, string | number>;
};

const defaultParameters = {
  // Set-up signs in with the key file, so there is never a moment when no password is needed.
  enableLocalhostAuthBypass: "false",
  // By default SIGTERM waits 15 s for clients to move to other members, and there are none.
  shutdownTimeoutMillisForSignaledShutdown: 0,
  // Up to 200 MB of metrics that only MongoDB's support reads.
  diagnosticDataCollectionEnabled: "false",
};

export function mongodArguments({ folder, port, parameters }: MongodSettings): string[] {
  return [
    ["--dbpath", folder.db],
    ["--pidfilepath", folder.pidFile],
    ["--keyFile", folder.keyFile],
    ["--replSet", replicaSetName],
    ["--bind_ip", loopback],
    ["--port", String(port)],
    process.platform === "win32" ? [] : ["--nounixsocket"],
    // mongod assumes a machine of its own: half of the memory, and 5% of the disk for the oplog.
    ["--wiredTigerCacheSizeGB", cacheGigabytes().toFixed(2)],
    ["--oplogSize", "512"],
    ["--quiet"],
    ...Object.entries({ ...defaultParameters, ...parameters }).map(([name, value]) => [
      "--setParameter",
      `${name}=${value}`,
    ]),
  ].flat();
}

/** An eighth of the memory, between WiredTiger's minimum and 1 GB. */
function cacheGigabytes(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.min(1, Math.max(0.25, memory / 2 ** 30 / 8));
}
