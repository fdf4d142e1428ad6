/** RFC 3339 times, as request bodies and filters spell them. */

import { fromJson } from "@bufbuild/protobuf";
import { TimestampSchema } from "@bufbuild/protobuf/wkt";

interface ParsedTime {
  /** Rounded down to the millisecond, which is how times are stored. */
  date: Date;
  isExact: boolean;
}

/** Throws if the text is not a time. */
export function parseTime(text: string): ParsedTime {
  const { seconds, nanos } = fromJson(TimestampSchema, text.toUpperCase());
  // The library would read 30 February as 2 March.
  const clock = text.slice(0, 19).toUpperCase();
  if (!new Date(`${clock}Z`).toISOString().startsWith(clock)) throw new RangeError("no such day");
  const date = new Date(Number(seconds) * 1000 + Math.floor(nanos / 1e6));
  return { date, isExact: nanos % 1e6 === 0 };
}
