/** Receives progress and notices, one line at a time. */
export type Report = (line: string) => void;

/** Whatever was caught, as one line that can be part of a sentence. */
export function describeError(error: unknown): string {
  const text = error instanceof Error ? error.message || error.name : String(error);
  return text.replace(/\s+/g, " ").trim().replace(/\.$/, "");
}

/** The `code` of a system error ("ENOENT") or a MongoDB error (18). */
export function errorCode(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}
