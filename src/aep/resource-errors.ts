/** Errors about the state of a resource. Paths given here are already known to be well-formed. */

import { ApiError } from "./api-error.js";
import { MAX_RESOURCE_BYTES } from "./limits.js";
import { invalid } from "./request-errors.js";

export const notFound = (path: string): ApiError =>
  new ApiError({
    code: "NOT_FOUND",
    reason: "RESOURCE_NOT_FOUND",
    detail: `${path} does not exist; check the path.`,
    variables: { path },
  });

interface DeletionFacts {
  path: string;
  deletedPath: string;
  deleteTime: Date;
  expireTime: Date;
}

export function resourceDeleted(facts: DeletionFacts, status: number): ApiError {
  const { path, deletedPath, deleteTime, expireTime } = facts;
  const until = expireTime.toISOString();
  return new ApiError({
    code: "NOT_FOUND",
    status,
    reason: "RESOURCE_DELETED",
    detail: `${path} is deleted; undelete ${deletedPath} before ${until} to get it back.`,
    variables: {
      path,
      deleted_path: deletedPath,
      delete_time: deleteTime.toISOString(),
      expire_time: until,
    },
  });
}

export const alreadyExists = (path: string, advice: string): ApiError =>
  new ApiError({
    code: "ALREADY_EXISTS",
    reason: "RESOURCE_ALREADY_EXISTS",
    detail: `${path} already exists; ${advice}.`,
    variables: { path },
  });

export const hasChildren = (path: string): ApiError =>
  new ApiError({
    code: "FAILED_PRECONDITION",
    status: 409,
    reason: "RESOURCE_HAS_CHILDREN",
    detail: `${path} has live children; set force to take them with it.`,
    variables: { path },
  });

export const ambiguousDeletion = (path: string, newestPath: string): ApiError =>
  new ApiError({
    code: "FAILED_PRECONDITION",
    reason: "AMBIGUOUS_DELETION",
    detail: `${path} has several deletions; name one, such as ${newestPath}, or purge the ID.`,
    variables: { path, deleted_path: newestPath },
  });

export const resourceTooLarge = (bytes: number): ApiError =>
  invalid(
    "RESOURCE_TOO_LARGE",
    `The resource would take at least ${bytes} bytes, ` +
      `and the limit is 1 MiB (${MAX_RESOURCE_BYTES} bytes).`,
    { limit: MAX_RESOURCE_BYTES },
  );
