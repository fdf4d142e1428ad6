/** Moments of MongoDB's logical time, as text that sorts. Unlike a clock, it never goes back. */

import { Timestamp } from "mongodb";
import { NotReadyError } from "../connection/failures.js";
import { SETTINGS } from "./layout.js";
import type { RowCache } from "./row-cache.js";

const MOMENT_LENGTH = 13;

const asText = (time: Timestamp): string =>
  time.toBigInt().toString(36).padStart(MOMENT_LENGTH, "0");

/** Its first part is the clock's time in seconds. */
export const momentAt = (time: number): string =>
  asText(new Timestamp({ t: Math.floor(time / 1000), i: 0 }));

export const isMoment = (text: string): boolean =>
  text.length === MOMENT_LENGTH && /^[0-9a-z]+$/.test(text);

/**
 * What the ID of a deletion or a change starts with. A write that has seen another commit gets a
 * later one, whatever the clocks of the two instances say.
 */
export function momentOfWrite({ session }: RowCache): string {
  const time = session.clusterTime?.clusterTime;
  if (!time) throw new NotReadyError("MongoDB does not report its cluster time yet");
  return asText(time);
}

/** It sorts after each such ID in the snapshot, and before that of any write begun later. */
export async function momentOf({ rows }: { rows: RowCache }): Promise<string> {
  const { cursor } = await rows.command({ find: SETTINGS, projection: { _id: 1 } });
  return asText(cursor.atClusterTime);
}
