import { statfsSync } from "node:fs";

const MEGABYTE = 2 ** 20;
/** mongod allocates its journal in files of 100 MB, and aborts if it cannot. */
const neededBytes = 128 * MEGABYTE;

/** What to tell the user, if the disk is too full. mongod's log cannot: it is on that disk. */
export function explainFullDisk(folder: string): string | undefined {
  try {
    const { bavail, bsize } = statfsSync(folder);
    if (bavail * bsize >= neededBytes) return undefined;
    const free = Math.floor((bavail * bsize) / MEGABYTE);
    return `The disk that holds ${folder} is full (${free} MB free). Free a few hundred MB on it.`;
  } catch {
    // The folder has gone, which is a failure with a message of its own.
    return undefined;
  }
}
