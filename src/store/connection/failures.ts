/** Sorts the driver's errors by what should happen next. */

import {
  MongoError,
  MongoNetworkError,
  MongoNotConnectedError,
  MongoServerError,
  MongoServerSelectionError,
  MongoTopologyClosedError,
} from "mongodb";
import { databaseUnavailable } from "../../aep/call-errors.js";

export type Failure =
  /** Another transaction holds a row; try again. */
  | "conflict"
  /** An election, a lost connection or a timeout; try again. */
  | "interrupted"
  /** No primary was found in the time allowed for that. */
  | "unreachable"
  | "unexpected";

/** A state of the database that will pass by itself, though the driver saw no error. */
export class NotReadyError extends Error {}

const CONFLICTS = new Set(["WriteConflict", "DuplicateKey", "LockTimeout"]);
/**
 * How the names of MongoDB's codes start, for elections, the network, and work that was cut off.
 */
const INTERRUPTIONS = [
  ["NotPrimary", "NotWritable", "PrimaryStepped", "Shutdown", "Snapshot", "NoSuchTransaction"],
  ["Host", "Network", "Socket", "ReadConcernMajorityNot", "LinearizableRead", "WriteConcern"],
  ["Interrupted", "ExceededTime", "MaxTimeMS", "CursorNotFound", "CursorKilled", "QueryPlanKilled"],
].flat();
const MEMBER_REMOVED = ["MongoPoolClosedError", "MongoServerClosedError"];
const DUPLICATE_KEY = 11000;

export function classify(error: unknown): Failure {
  if (error instanceof NotReadyError) return "interrupted";
  if (!(error instanceof MongoError)) return "unexpected";
  if (
    error instanceof MongoServerSelectionError ||
    error instanceof MongoTopologyClosedError ||
    error instanceof MongoNotConnectedError
  ) {
    return "unreachable";
  }
  const name = error instanceof MongoServerError ? (error.codeName ?? "") : "";
  if (CONFLICTS.has(name) || error.code === DUPLICATE_KEY) return "conflict";
  const isLabelled = error.errorLabels.some((label) =>
    /^(Transient|Retryable|ResetPool)/.test(label),
  );
  const isLost = error instanceof MongoNetworkError || MEMBER_REMOVED.includes(error.name);
  const isCutOff = INTERRUPTIONS.some((start) => name.startsWith(start));
  return isLabelled || isLost || isCutOff ? "interrupted" : "unexpected";
}

/** What the caller is told once a failure is no longer retried. */
export const translate = (error: unknown): unknown =>
  classify(error) === "unexpected" ? error : databaseUnavailable(error);
