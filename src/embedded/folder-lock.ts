import { createHash, randomUUID } from "node:crypto";
import { readdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type { DataFolder } from "./data-folder.js";
import { inspectProcess } from "./processes.js";

const attempts = 5;

/**
 * Makes this the only server on the folder, and returns the function that releases it.
 *
 * Node has no file locks, and a single lock file cannot be taken over from a dead owner without a
 * race. So each server adds an empty file named after itself, and wins if it then sees no other
 * live one. Two that arrive together both withdraw, and try again after a random pause.
 */
export async function lockDataFolder(folder: DataFolder): Promise<() => Promise<void>> {
  const claim = `${process.pid}.${await fingerprint(folder, process.pid)}.${randomUUID()}`;
  const release = () => rm(join(folder.locks, claim), { force: true });
  for (let attempt = 1; ; attempt++) {
    await writeFile(join(folder.locks, claim), "");
    const rival = await findRival(folder, claim);
    if (rival === undefined) return release;
    await release();
    if (attempt === attempts) {
      throw new Error(
        `Another server (process ${rival}) is using the data folder ${folder.root}. ` +
          "Stop it, or choose another folder with --data-dir.",
      );
    }
    await sleep(Math.random() * 100);
  }
}

/** The pid of another live claimant. The claims of dead ones are cleared on the way. */
async function findRival(folder: DataFolder, ownClaim: string): Promise<number | undefined> {
  for (const claim of await readdir(folder.locks)) {
    if (claim === ownClaim) continue;
    const [pid, claimed] = claim.split(".");
    if (claimed && claimed === (await fingerprint(folder, Number(pid)))) return Number(pid);
    await rm(join(folder.locks, claim), { force: true });
  }
  return undefined;
}

/** Differs for a process that reused the pid, and in a copy of the folder. */
async function fingerprint(folder: DataFolder, pid: number): Promise<string | undefined> {
  const facts = await inspectProcess(pid);
  if (!facts) return undefined;
  const digest = createHash("sha256").update(`${facts.startedAt} ${folder.root}`).digest("hex");
  return digest.slice(0, 16);
}
