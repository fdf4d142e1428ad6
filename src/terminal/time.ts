/** Times and durations as people type and read them. Local means this machine's time zone. */

import { quote } from "../aep/api-error.js";
import { parseTime } from "../aep/time.js";
import { localTime } from "../recovery/words.js";
import { Failure } from "./invocation.js";

const UNIT_MS = { w: 604_800_000, d: 86_400_000, h: 3_600_000, m: 60_000, s: 1000 };
const AMOUNT = /(\d+(?:\.\d+)?)([wdhms])/g;
const DURATION = new RegExp(`^(?:${AMOUNT.source})+$`);

const DAY = /(?<day>\d{4}-\d\d-\d\d)/.source;
const CLOCK = /(?<hour>\d\d?):(?<minute>\d\d)(?::(?<second>\d\d)(?<fraction>\.\d{1,9})?)?/.source;
const ZONE = /(?<zone>Z|[+-](?:[01]\d|2[0-3]):[0-5]\d)/.source;
const DATED = new RegExp(`^${DAY}(?:[T ]${CLOCK}(?: ?${ZONE})?)?$`, "i");
const CLOCK_ONLY = new RegExp(`^${CLOCK}$`);

type Parts = Partial<Record<string, string>>;

/** In milliseconds. Undefined if the text is no duration, such as `30d` or `1h30m`. */
export function parseDuration(text: string): number | undefined {
  if (!DURATION.test(text)) return undefined;
  const parts = [...text.matchAll(AMOUNT)].map(
    ([, amount, unit]) => Number(amount) * UNIT_MS[unit as keyof typeof UNIT_MS],
  );
  return Math.round(parts.reduce((sum, part) => sum + part));
}

/** A bare `14:02` is the last one up to `now`, or, given `after`, the first one from then on. */
export function parseMoment(flag: string, text: string, now: Date, after?: Date): Date {
  const moment = read(text.trim(), now, after);
  if (moment && moment.getUTCFullYear() >= 1 && moment.getUTCFullYear() <= 9999) return moment;
  throw new Failure(
    `${flag} ${quote(text)} is not a time. Give a duration ago (90m, 1h30m, 2d), a local time ` +
      'that exists (14:02, "2030-01-31 14:02"), or RFC 3339 (2030-01-31T14:02:00Z).',
  );
}

/** As `list` and `show` print a time. RFC 3339 has no space before its zone, and stays exact. */
const TO_THE_SECOND = new RegExp(`:\\d\\d:\\d\\d(?: ${ZONE})?$`, "i");
const REST_OF_SECOND_MS = 999;

/** The last instant that the text covers: a time to the second stands for all of that second. */
export function parseEnd(flag: string, text: string, now: Date, after?: Date): Date {
  const rest = TO_THE_SECOND.test(text.trim()) ? REST_OF_SECOND_MS : 0;
  const start = parseMoment(flag, text, now, after && new Date(after.getTime() - rest));
  return new Date(start.getTime() + rest);
}

function read(text: string, now: Date, after?: Date): Date | undefined {
  const ago = parseDuration(text.replace(/ ago$/, ""));
  if (ago !== undefined) return new Date(now.getTime() - ago);
  const dated = DATED.exec(text)?.groups;
  if (dated) return fromParts(dated);
  const clock = CLOCK_ONLY.exec(text)?.groups;
  if (!clock) return undefined;
  const onDay = (offset: number): Date | undefined => {
    const from = after ?? now;
    const noon = new Date(from.getFullYear(), from.getMonth(), from.getDate() + offset, 12);
    return fromParts({ ...clock, day: localTime(noon).slice(0, 10) });
  };
  const sameDay = onDay(0);
  if (!sameDay) return undefined;
  if (after) return sameDay >= after ? sameDay : onDay(1);
  return sameDay <= now ? sameDay : onDay(-1);
}

function fromParts(parts: Parts): Date | undefined {
  const { day, hour = "0", minute = "00", second = "00", fraction = "", zone } = parts;
  const wall = `${day}T${hour.padStart(2, "0")}:${minute}:${second}`;
  try {
    const { date } = parseTime(`${wall}${fraction}${zone ?? "Z"}`);
    if (zone) return date;
    // Without its Z, the same text is read as local.
    const local = new Date(date.toISOString().slice(0, -1));
    // The clocks skip an hour in spring, but a day that starts in that hour still exists.
    return !parts.hour || localTime(local) === wall.replace("T", " ") ? local : undefined;
  } catch {
    return undefined;
  }
}

const twoDigits = (value: number): string => String(value).padStart(2, "0");

/** Such as `2030-01-31 14:02:00 +01:00 (2 hours ago)`. */
export function describeTime(time: Date | string, now: Date): string {
  const east = -new Date(time).getTimezoneOffset();
  const minutes = Math.abs(east);
  const offset = `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`;
  return `${localTime(time)} ${east < 0 ? "-" : "+"}${offset} (${relativeTime(time, now)})`;
}

const SPOKEN_UNITS = [
  ["day", UNIT_MS.d],
  ["hour", UNIT_MS.h],
  ["minute", UNIT_MS.m],
] as const;
const SECONDS = ["second", UNIT_MS.s] as const;
const RELATIVE = new Intl.RelativeTimeFormat("en");

/** Such as `in 30 days`. A unit is used from two of it, so that rounding misleads little. */
export function relativeTime(time: Date | string, now: Date): string {
  const ahead = new Date(time).getTime() - now.getTime();
  const [unit, length] = SPOKEN_UNITS.find(([, ms]) => Math.abs(ahead) >= 2 * ms) ?? SECONDS;
  return RELATIVE.format(Math.round(ahead / length), unit);
}
