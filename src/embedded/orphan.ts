import { setTimeout as sleep } from "node:timers/promises";
import type { DataFolder } from "./data-folder.js";
import { shutdownGraceMs } from "./mongod-process.js";
import { inspectProcess } from "./processes.js";
import { errorCode, type Report } from "./report.js";
import { findMongodOn } from "./running.js";

/**
 * Stops the mongod that a killed server left on this folder. Call it with the folder locked.
 *
 * Adopting it would be quicker, but it has the old server's settings, and holds that server's open
 * transactions, whose locks would block writes for a minute.
 */
export async function stopOrphan(folder: DataFolder, report: Report): Promise<void> {
  const orphan = await findMongodOn(folder);
  if (!orphan) return;
  const { pid } = orphan;

  report(`Stopping the mongod (process ${pid}) that an earlier server left running.`);
  const isRunning = async () => (await inspectProcess(pid))?.startedAt === orphan.startedAt;
  for (const signal of ["SIGTERM", "SIGKILL"] as const) {
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (errorCode(error) === "ESRCH") return;
      break;
    }
    const deadline = Date.now() + shutdownGraceMs;
    while (Date.now() < deadline) {
      await sleep(20);
      if (!(await isRunning())) return;
    }
  }
  throw new Error(`Cannot stop the mongod on ${folder.root}. End process ${pid}, and start again.`);
}
