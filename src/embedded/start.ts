import { type FindOptions, findBinary, tryBinaries } from "./binary/find.js";
import type { Binary } from "./binary/probe.js";
import {
  type DataFolder,
  ensureSecret,
  isNew,
  openDataFolder,
  readLastRun,
  undoFirstLaunch,
  writeLastRun,
} from "./data-folder.js";
import { lockDataFolder } from "./folder-lock.js";
import { explainFullDisk } from "./full-disk.js";
import { launchMongod } from "./launch.js";
import { rotateIfFull } from "./log-file.js";
import type { MongodProcess } from "./mongod-process.js";
import { stopOrphan } from "./orphan.js";
import { choosePort } from "./port.js";
import { connectionUri } from "./replica-set.js";
import { errorCode } from "./report.js";
import { supervise } from "./supervisor.js";

export type EmbeddedOptions = FindOptions & {
  dataDir: string;
  /** Server parameters, each passed as `--setParameter name=value`. */
  parameters?: Record<string, string | number>;
};

export type EmbeddedDatabase = {
  /** Carries the password and names no database. It stays valid if mongod has to be restarted. */
  uri: string;
  /** Shuts mongod down cleanly and frees the data folder. Calling it again is harmless. */
  stop(): Promise<void>;
};

const logCheckIntervalMs = 10_000;

/** Runs a one-member replica set on loopback, and resolves once it takes writes. */
export async function startEmbedded(options: EmbeddedOptions): Promise<EmbeddedDatabase> {
  try {
    return await lockAndRun(await openDataFolder(options.dataDir), options);
  } catch (cause) {
    const problem = errorCode(cause) === "ENOSPC" && explainFullDisk(options.dataDir);
    throw problem ? new Error(problem, { cause }) : cause;
  }
}

async function lockAndRun(folder: DataFolder, options: EmbeddedOptions): Promise<EmbeddedDatabase> {
  const unlock = await lockDataFolder(folder);
  try {
    const database = await runInLockedFolder(folder, options);
    let stopped: Promise<void> | undefined;
    return { uri: database.uri, stop: () => (stopped ??= database.stop().finally(unlock)) };
  } catch (error) {
    await unlock();
    throw error;
  }
}

async function runInLockedFolder(
  folder: DataFolder,
  options: EmbeddedOptions,
): Promise<EmbeddedDatabase> {
  const { report, parameters = {} } = options;
  await stopOrphan(folder, report);
  await rotateIfFull(folder.log);

  const secrets = {
    password: await ensureSecret(folder.password),
    key: await ensureSecret(folder.keyFile),
  };
  const lastPort = (await readLastRun(folder))?.port;
  const port = await choosePort(lastPort);
  if (lastPort && port !== lastPort) {
    // mongod first asks its old address whether it is itself, and waits for a listener's answer.
    report(`Port ${lastPort} is taken, so mongod moves to ${port}. This can take half a minute.`);
  }
  const launch = ({ path }: Binary, cancel?: AbortSignal) =>
    launchMongod({ binary: path, folder, port, parameters }, secrets, cancel);

  const { binary, mongod } = await launchBest(folder, options, launch);
  if (binary.major <= 6) {
    report(`MongoDB ${binary.series} is past its end of life: use it for development only.`);
  }
  try {
    // Only now, so that a binary which cannot read the folder is not remembered as its maker.
    await writeLastRun(folder, { mongod: binary.path, series: binary.series, port });
  } catch (error) {
    await mongod.stop();
    throw error;
  }

  const stopMongod = supervise(mongod, (cancel) => launch(binary, cancel), report);
  const logCheck = setInterval(() => void rotateIfFull(folder.log), logCheckIntervalMs).unref();
  return {
    uri: connectionUri(port, secrets),
    stop() {
      clearInterval(logCheck);
      return stopMongod();
    },
  };
}

/** Only on a new folder does a binary that fails to launch give way to the next. */
async function launchBest(
  folder: DataFolder,
  options: FindOptions,
  launch: (binary: Binary) => Promise<MongodProcess>,
): Promise<{ binary: Binary; mongod: MongodProcess }> {
  const run = async (binary: Binary) => ({ binary, mongod: await launch(binary) });
  if (!(await isNew(folder))) return run(await findBinary(options));
  return tryBinaries(options, (binary) =>
    run(binary).catch(async (error: unknown) => {
      // What it left could be of a series that the next binary cannot read.
      await undoFirstLaunch(folder);
      throw error;
    }),
  );
}
