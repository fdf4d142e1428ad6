/** Counts, times and resources as people read them. */

import type { Resource } from "./messages.js";

export const figure = (count: number): string => count.toLocaleString("en");

export const counted = (count: number, singular: string, plural = `${singular}s`): string =>
  `${figure(count)} ${count === 1 ? singular : plural}`;

export const deletions = (count: number): string => counted(count, "deletion");

export const changes = (count: number): string => counted(count, "change");

/** Such as `3 updates`. */
export const countOfKind = (kind: string, count: number): string =>
  counted(count, kind === "ERASE" ? "erasure" : kind.toLowerCase());

/** What a person would know a resource by. The search of the trash looks in the same fields. */
export const labelOf = (resource: Resource): string | undefined =>
  ["display_name", "title", "name", "description"]
    .map((field) => resource[field])
    .find((value): value is string => typeof value === "string" && value !== "");

/** Such as `2030-01-31 14:02:00`, in this machine's time zone. */
export function localTime(time: Date | number | string): string {
  const date = new Date(time);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace("T", " ");
}
