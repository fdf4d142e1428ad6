import {
  type DataFolder,
  ensureSecret,
  openDataFolder,
  readIfPresent,
  readLastRun,
} from "./data-folder.js";
import { inspectProcess, type ProcessFacts } from "./processes.js";
import { connectionUri } from "./replica-set.js";

export async function findMongodOn(
  folder: DataFolder,
): Promise<(ProcessFacts & { pid: number }) | undefined> {
  const pid = Number(await readIfPresent(folder.pidFile));
  const facts = await inspectProcess(pid);
  // The pid may have been reused: only a process that was started on these very files is ours.
  return facts?.commandLine.includes(`--dbpath ${folder.db} --`) ? { ...facts, pid } : undefined;
}

/** The URI of the mongod that is already running on a data folder, if one is. */
export async function findRunning(dataDir: string): Promise<string | undefined> {
  const folder = await openDataFolder(dataDir);
  const lastRun = (await findMongodOn(folder)) && (await readLastRun(folder));
  return lastRun && connectionUri(lastRun.port, { password: await ensureSecret(folder.password) });
}
