import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { chmod, mkdir, mkdtemp, open, readdir, rename, rm, stat } from "node:fs/promises";
import { dirname, join } from "node:path";
import { mongodFileName } from "../binary/probe.js";
import { describeError, type Report } from "../report.js";
import type { Archive, Release } from "./release.js";

const stagingPrefix = "partial-";
const abandonedAfterMs = 24 * 60 * 60 * 1000;

export function cachedPath(cacheDir: string, { name, version }: Release): string {
  return join(cacheDir, `mongodb-${version}-${name}-${process.arch}`, mongodFileName);
}

/**
 * Downloads, checks and unpacks a release in a folder of its own, then renames the binary into
 * place. So whatever is in the cache is whole and checked, even if two processes fetch at once.
 */
export async function downloadToCache(cacheDir: string, release: Release, report: Report) {
  const what = `MongoDB ${release.version} from ${release.origin}`;
  const target = cachedPath(cacheDir, release);
  let staging: string | undefined;
  report(`Downloading ${what}.`);
  try {
    await mkdir(cacheDir, { recursive: true });
    await removeAbandonedDownloads(cacheDir);
    staging = await mkdtemp(join(cacheDir, stagingPrefix));
    const archive = await release.fetch(staging, report);
    await verify(archive);
    const unpacked = join(staging, mongodFileName);
    await unpackMongod(archive, unpacked);
    await mkdir(dirname(target), { recursive: true });
    if (!existsSync(target)) await rename(unpacked, target);
  } catch (cause) {
    throw new Error(`Cannot download ${what} (${describeError(cause)}).`, { cause });
  } finally {
    if (staging) await rm(staging, { recursive: true, force: true });
  }
  report(`Checked its SHA-256 and saved it as ${target}.`);
  return target;
}

async function verify({ path, sha256 }: Archive): Promise<void> {
  const hash = createHash("sha256");
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  const actual = hash.digest("hex");
  if (actual !== sha256) throw new Error(`its SHA-256 is ${actual}, and should be ${sha256}`);
}

async function unpackMongod(archive: Archive, target: string): Promise<void> {
  // Imported here because it is slow to load, and most starts download nothing.
  const { MongoBinaryDownload } = await import(
    "mongodb-memory-server-core/lib/util/MongoBinaryDownload.js"
  );
  const unpacker = new MongoBinaryDownload({ downloadDir: dirname(target) });
  const isMongod = (entry: string) => entry.endsWith(`bin/${mongodFileName}`);
  if (archive.path.endsWith(".tgz")) await unpacker.extractTarGz(archive.path, target, isMongod);
  else await unpacker.extractZip(archive.path, target, isMongod);
  if (!existsSync(target)) throw new Error("the archive holds no mongod");

  await chmod(target, 0o755);
  // Without this, a power cut could leave the name in the cache with no content behind it.
  const file = await open(target, "r+");
  await file.sync().finally(() => file.close());
}

/** An interrupted download leaves its folder. A recent one may belong to a running process. */
async function removeAbandonedDownloads(cacheDir: string): Promise<void> {
  for (const name of await readdir(cacheDir)) {
    if (!name.startsWith(stagingPrefix)) continue;
    const folder = join(cacheDir, name);
    const stats = await stat(folder).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > abandonedAfterMs) {
      await rm(folder, { recursive: true, force: true });
    }
  }
}
