/** `If-Match` and `If-None-Match` (AEP-154, RFC 9110 section 13). */

import { ApiError, quote } from "./api-error.js";
import { invalid } from "./request-errors.js";

type Condition = "*" | readonly string[];

export interface Preconditions {
  ifMatch: Condition | undefined;
  ifNoneMatch: Condition | undefined;
}

/** The etag of a target that exists, such as a list, but has no tag of its own. */
export const UNTAGGED = "";

const UNSUPPORTED = ["if-modified-since", "if-unmodified-since", "if-range"];
const ENTITY_TAG = /(?:W\/)?"[^"\s]*"/g;

export function parsePreconditions(header: (name: string) => string | undefined): Preconditions {
  for (const name of UNSUPPORTED) {
    if (header(name) === undefined) continue;
    const detail = `${name} is not supported; use If-Match or If-None-Match with an etag.`;
    throw invalid("UNSUPPORTED_PRECONDITION", detail, { header: name });
  }
  return {
    ifMatch: parseCondition("if-match", header("if-match")),
    ifNoneMatch: parseCondition("if-none-match", header("if-none-match")),
  };
}

function parseCondition(name: string, text: string | undefined): Condition | undefined {
  if (text === undefined) return undefined;
  if (text.trim() === "*") return "*";
  const tags = text.match(ENTITY_TAG);
  if (tags && /^[\s,]*$/.test(text.replace(ENTITY_TAG, ""))) return tags;
  const detail = `${name} ${quote(text)} must be * or a list of etags, each in its double quotes.`;
  throw invalid("INVALID_PRECONDITION", detail, { header: name });
}

/** Whether the caller already has this version. Weak tags count here, and only here. */
export function isFresh({ ifNoneMatch }: Preconditions, etag: string | undefined): boolean {
  if (ifNoneMatch === undefined || etag === undefined) return false;
  return ifNoneMatch === "*" || ifNoneMatch.some((tag) => tag.replace(/^W\//, "") === etag);
}

/** `etag` is undefined when the target does not exist. */
export function checkIfMatch({ ifMatch }: Preconditions, etag: string | undefined): void {
  if (ifMatch === undefined) return;
  if (etag !== undefined && (ifMatch === "*" || ifMatch.includes(etag))) return;
  const isWeak = ifMatch !== "*" && ifMatch.every((tag) => tag.startsWith("W/"));
  throw failed("If-Match", etag !== undefined && isWeak ? WEAK : undefined);
}

export function checkWrite(preconditions: Preconditions, etag: string | undefined): void {
  checkIfMatch(preconditions, etag);
  if (isFresh(preconditions, etag)) throw failed("If-None-Match");
}

const WEAK =
  "a weak tag (W/) never matches, and a proxy that compresses weakens the ETag header; " +
  "send the etag field of the body instead";

const failed = (header: string, advice = "read the resource again for its etag"): ApiError =>
  new ApiError({
    code: "FAILED_PRECONDITION",
    status: 412,
    reason: "PRECONDITION_FAILED",
    detail: `The ${header} condition does not hold; ${advice}.`,
    variables: { header },
  });
