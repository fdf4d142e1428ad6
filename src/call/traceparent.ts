/** The `traceparent` header of W3C Trace Context. */

const TRACEPARENT =
  /^(?!ff)([\da-f]{2})-(?!0{32})([\da-f]{32})-(?!0{16})[\da-f]{16}-[\da-f]{2}(-|$)/;

/** A malformed header is ignored. Only a version after 00 may go on past the flags. */
export function traceIdFrom(header: string | undefined): string | undefined {
  if (header === undefined) return undefined;
  const [, version, traceId, more] = TRACEPARENT.exec(header) ?? [];
  return version === "00" && more ? undefined : traceId;
}
