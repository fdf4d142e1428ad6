import { type FindOptions, findBinary } from "./binary/find.js";
import {
  type DataFolder,
  ensureSecret,
  openDataFolder,
  readLastRun,
  writeLastRun,
} from "./data-folder.js";
import { lockDataFolder } from "./folder-lock.js";
import { launchMongod } from "./launch.js";
import { rotateIfFull } from "./log-file.js";
import { stopOrphan } from "./orphan.js";
import { choosePort } from "./port.js";
import { connectionUri } from "./replica-set.js";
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
  const folder = await openDataFolder(options.dataDir);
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
  const binary = await findBinary(options);
  if (binary.major <= 6) {
    report(`MongoDB ${binary.series} is past its end of life: use it for development only.`);
  }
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
  const launch = (cancel?: AbortSignal) =>
    launchMongod({ binary: binary.path, folder, port, parameters }, secrets, cancel);

  const mongod = await launch();
  try {
    // Only now, so that a binary which cannot read the folder is not remembered as its maker.
    await writeLastRun(folder, { mongod: binary.path, series: binary.series, port });
  } catch (error) {
    await mongod.stop();
    throw error;
  }

  const stopMongod = supervise(mongod, launch, report);
  const logCheck = setInterval(() => void rotateIfFull(folder.log), logCheckIntervalMs).unref();
  return {
    uri: connectionUri(port, secrets),
    stop() {
      clearInterval(logCheck);
      return stopMongod();
    },
  };
}
