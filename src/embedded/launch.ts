import { explainFullDisk } from "./full-disk.js";
import type { MongodSettings } from "./mongod-arguments.js";
import { type MongodExit, type MongodProcess, spawnMongod } from "./mongod-process.js";
import { prepareReplicaSet, type Secrets } from "./replica-set.js";
import { describeError } from "./report.js";

/** Generous, because a start after a crash replays the journal. */
const readyTimeoutMs = 120_000;

/** Starts mongod and waits until it takes writes. On failure no process is left behind. */
export async function launchMongod(
  settings: MongodSettings,
  secrets: Secrets,
  cancel?: AbortSignal,
): Promise<MongodProcess> {
  const mongod = spawnMongod(settings);
  const giveUp = new AbortController();
  const abort = () => giveUp.abort();
  const timeout = setTimeout(abort, readyTimeoutMs);
  cancel?.addEventListener("abort", abort);
  let earlyExit: MongodExit | undefined;
  void mongod.exited.then((exit) => {
    earlyExit = exit;
    abort();
  });

  try {
    await prepareReplicaSet(settings.port, secrets, giveUp.signal);
    return mongod;
  } catch (cause) {
    const problem = earlyExit
      ? explainExit(settings, earlyExit, await mongod.complaint())
      : `mongod did not become ready (${describeError(cause)}). See ${settings.folder.log}.`;
    await mongod.stop();
    throw new Error(problem, { cause });
  } finally {
    clearTimeout(timeout);
    cancel?.removeEventListener("abort", abort);
  }
}

const exitCodes = { cannotListen: 48, otherVersion: 62 };

function explainExit({ binary, folder, port }: MongodSettings, exit: MongodExit, complaint = "") {
  if (exit.code === exitCodes.cannotListen) {
    return (
      `mongod cannot listen on port ${port}. ` +
      "Stop what is using it, or start the server again to pick another."
    );
  }
  if (exit.code === exitCodes.otherVersion) {
    return (
      `${binary} cannot read ${folder.root}, which another version of MongoDB wrote. ` +
      "Pass that version with --mongod, or choose another folder with --data-dir."
    );
  }
  if (complaint.includes("DBPathInUse")) {
    return (
      `Another mongod is using ${folder.db}. ` +
      "Stop it, or choose another folder with --data-dir."
    );
  }
  const reason = complaint ? `${exit.description}: ${complaint}` : exit.description;
  return (
    explainFullDisk(folder.root) ??
    `${binary} stopped while starting (${reason}). See ${folder.log}.`
  );
}
