import { randomBytes } from "node:crypto";
import { chmod, mkdir, readdir, readFile, realpath, rename, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import envPaths from "env-paths";
import { describeError, errorCode } from "./report.js";

const userFolders = (name: string) => envPaths(name, { suffix: "" });

export const defaultDataDir = (application: string): string => userFolders(application).data;
export const defaultCacheDir = (): string => userFolders("bookstore").cache;

export function dataFolderAt(root: string) {
  return {
    root,
    db: join(root, "db"),
    locks: join(root, "locks"),
    log: join(root, "mongod.log"),
    pidFile: join(root, "mongod.pid"),
    lastRun: join(root, "last-run.json"),
    password: join(root, "password"),
    keyFile: join(root, "keyfile"),
  };
}

export type DataFolder = ReturnType<typeof dataFolderAt>;

/**
 * Creates what is missing. The paths are canonical, so two spellings of one folder compare equal.
 */
export async function openDataFolder(dataDir: string): Promise<DataFolder> {
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    const folder = dataFolderAt(await realpath(dataDir));
    await mkdir(folder.db, { recursive: true, mode: 0o700 });
    await mkdir(folder.locks, { recursive: true, mode: 0o700 });
    return folder;
  } catch (cause) {
    throw new Error(
      `Cannot use ${dataDir} as the data folder (${describeError(cause)}). ` +
        "Choose another with --data-dir.",
      { cause },
    );
  }
}

/** Whether no mongod has written to the folder yet. */
export async function isNew(folder: DataFolder): Promise<boolean> {
  return (await readdir(folder.db)).length === 0;
}

/** Only for a folder that was new when a launch began which then failed: it holds no data. */
export async function undoFirstLaunch(folder: DataFolder): Promise<void> {
  for (const name of await readdir(folder.db)) await rm(join(folder.db, name), { recursive: true });
}

/** Reads a secret that only its owner may see, generating it if it is missing or damaged. */
export async function ensureSecret(path: string): Promise<string> {
  const stored = (await readIfPresent(path))?.trim();
  if (stored && /^[0-9a-f]{48}$/.test(stored)) {
    // Copying a folder can widen the mode, and mongod refuses a key file that others can read.
    await chmod(path, 0o600);
    return stored;
  }
  const secret = randomBytes(24).toString("hex");
  await writeAtomically(path, `${secret}\n`);
  return secret;
}

/** What the last successful start used, and the next one prefers. */
export type LastRun = { mongod: string; series: string; port: number };

export async function readLastRun(folder: DataFolder): Promise<LastRun | undefined> {
  try {
    const { mongod, series, port } = JSON.parse(await readFile(folder.lastRun, "utf8"));
    if (typeof mongod === "string" && typeof series === "string" && Number.isInteger(port)) {
      return { mongod, series, port };
    }
  } catch {
    // The record only holds preferences, so a missing or damaged one must not stop a start.
  }
  return undefined;
}

export function writeLastRun(folder: DataFolder, lastRun: LastRun): Promise<void> {
  return writeAtomically(folder.lastRun, `${JSON.stringify(lastRun, null, 2)}\n`);
}

export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, "utf8");
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  }
}

async function writeAtomically(path: string, text: string): Promise<void> {
  const draft = `${path}.new`;
  await writeFile(draft, text, { mode: 0o600 });
  await rename(draft, path);
}
