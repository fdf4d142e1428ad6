/** Counts and times as people read them. */

export const figure = (count: number): string => count.toLocaleString("en");

export const counted = (count: number, singular: string, plural = `${singular}s`): string =>
  `${figure(count)} ${count === 1 ? singular : plural}`;

export const deletions = (count: number): string => counted(count, "deletion");

/** Such as `2030-01-31 14:02:00`, in this machine's time zone. */
export function localTime(time: Date | number | string): string {
  const date = new Date(time);
  const shifted = new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
  return shifted.toISOString().slice(0, 19).replace("T", " ");
}
