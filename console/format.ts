/** Times and resources in words. Times are in the browser's zone. */

import { counted } from "../src/recovery/words.js";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const ZONE = new Intl.DateTimeFormat().resolvedOptions().timeZone.replaceAll("_", " ");

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const formatter = (options: Intl.DateTimeFormatOptions) => {
  const { format } = new Intl.DateTimeFormat("en-GB", options);
  return (time: number | string): string => format(new Date(time));
};

export const day = formatter({ day: "numeric", month: "short" });
export const date = formatter({ dateStyle: "medium" });
export const minute = formatter({ timeStyle: "short" });
export const second = formatter({ timeStyle: "medium" });
export const moment = (time: number | string): string => `${day(time)}, ${second(time)}`;
export const fullMoment = formatter({ dateStyle: "medium", timeStyle: "long" });

export const period = (start: number | string, end: number | string): string =>
  `${moment(start)} to ${date(start) === date(end) ? second(end) : moment(end)}`;

/** Rounded down, so that it never promises time that is not left. */
export function duration(milliseconds: number): string {
  const inUnits = (unit: number, name: string) =>
    counted(Math.max(0, Math.floor(milliseconds / unit)), name);
  if (milliseconds >= 2 * DAY) return inUnits(DAY, "day");
  if (milliseconds >= 2 * HOUR) return inUnits(HOUR, "hour");
  return milliseconds >= MINUTE ? inUnits(MINUTE, "minute") : inUnits(SECOND, "second");
}

export const idOf = (path: string): string => path.slice(path.lastIndexOf("/") + 1);
