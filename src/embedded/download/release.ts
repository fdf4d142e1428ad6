import type { Report } from "../report.js";

/** An archive on disk, not yet trusted, and the SHA-256 that it ought to have. */
export type Archive = { path: string; sha256: string };

/** One build of MongoDB, and the way to get it. */
export type Release = {
  name: string;
  version: string;
  series: string;
  /** Completes "Downloading MongoDB 6.0.5 from …". */
  origin: string;
  /** Downloads into `folder`, which is empty and is removed afterwards. */
  fetch(folder: string, report: Report): Promise<Archive>;
};

/** How long a source may stay silent before it counts as unreachable. */
export const answerTimeoutMs = 5000;

/** Returns a function that takes the bytes so far, and reports each further fifth of the total. */
export function progressReporter(totalBytes: number, report: Report): (bytes: number) => void {
  let reported = 0;
  return (bytes) => {
    const percent = Math.min(100, Math.floor((bytes / totalBytes) * 5) * 20);
    if (!(totalBytes > 0 && percent > reported)) return;
    reported = percent;
    report(`Downloaded ${percent}% of ${Math.ceil(totalBytes / 1e6)} MB.`);
  };
}
