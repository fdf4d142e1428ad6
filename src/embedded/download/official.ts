import { createWriteStream } from "node:fs";
import { extname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { describeError, type Report } from "../report.js";
import { answerTimeoutMs, progressReporter, type Release } from "./release.js";

const version = "8.3.16";
const stallTimeoutMs = 30_000;

/**
 * MongoDB's own build. mongodb-memory-server-core knows which archive suits this system, and reads
 * MONGOMS_DOWNLOAD_MIRROR. Its downloader is not used: by default it does not verify certificates,
 * and it takes many seconds to give up.
 */
export const officialRelease: Release = {
  name: "official",
  version,
  series: "8.3",
  origin: "the official site",
  async fetch(folder, report) {
    const url = await archiveUrl();
    // The checksum comes first: it is tiny, so it shows quickly whether the site can be reached.
    const checksum = await get(`${url}.sha256`, AbortSignal.timeout(answerTimeoutMs));
    const sha256 = /^[0-9a-f]{64}\b/i.exec((await checksum.text()).trim())?.[0].toLowerCase();
    if (!sha256) throw new Error(`${url}.sha256 holds no checksum`);

    const path = join(folder, `archive${extname(url)}`);
    await save(url, path, report);
    return { path, sha256 };
  },
};

async function archiveUrl(): Promise<string> {
  // Imported here because they are slow to load, and most starts download nothing.
  const [{ MongoBinaryDownloadUrl }, { getOS }] = await Promise.all([
    import("mongodb-memory-server-core/lib/util/MongoBinaryDownloadUrl.js"),
    import("mongodb-memory-server-core/lib/util/getos/index.js"),
  ]);
  const { platform, arch } = process;
  return new MongoBinaryDownloadUrl({
    version,
    platform,
    arch,
    os: await getOS(),
  }).getDownloadUrl();
}

async function save(url: string, path: string, report: Report): Promise<void> {
  const stalled = new AbortController();
  const watchdog = setTimeout(() => stalled.abort(new Error("it stalled")), stallTimeoutMs);
  try {
    const response = await get(url, stalled.signal);
    const showProgress = progressReporter(Number(response.headers.get("content-length")), report);
    await pipeline(async function* () {
      let bytes = 0;
      for await (const chunk of response.body ?? []) {
        watchdog.refresh();
        bytes += chunk.length;
        showProgress(bytes);
        yield chunk;
      }
    }, createWriteStream(path));
  } finally {
    clearTimeout(watchdog);
  }
}

async function get(url: string, signal: AbortSignal): Promise<Response> {
  const response = await fetch(url, { signal }).catch((error: unknown) => {
    // fetch says only "fetch failed", and keeps the reason in `cause`.
    const reason = error instanceof Error && error.cause ? error.cause : error;
    throw new Error(`${new URL(url).host}: ${describeError(reason)}`, { cause: error });
  });
  if (response.ok) return response;
  await response.body?.cancel();
  throw new Error(`${url} answered ${response.status}`);
}
