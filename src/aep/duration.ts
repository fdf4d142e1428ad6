/** Lengths of time as settings and options spell them, such as `30d` or `500ms`. */

export const DAY_MS = 86_400_000;
const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: DAY_MS };

export const LONGEST_RETENTION_DAYS = 36_500;

/** NaN if the text is no duration. */
export function milliseconds(duration: string): number {
  if (duration === "0") return 0;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?)(ms|[smhd])$/.exec(duration) ?? [];
  return Math.round(Number(amount) * (UNITS[unit] ?? Number.NaN));
}
