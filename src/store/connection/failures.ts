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

// Codes, from MongoDB's error_codes.yml: a write error has no name, and names change.
const CONFLICTS = new Set(
  Object.values({ LockTimeout: 24, WriteConflict: 112, DuplicateKey: 11000 }),
);

const ELECTIONS = {
  ShutdownInProgress: 91,
  FailedToSatisfyReadPreference: 133,
  ReadConcernMajorityNotAvailableYet: 134,
  LinearizableReadConcernError: 187,
  PrimarySteppedDown: 189,
  NotWritablePrimary: 10107,
  InterruptedAtShutdown: 11600,
  InterruptedDueToReplStateChange: 11602,
  NotPrimaryNoSecondaryOk: 13435,
  NotPrimaryOrSecondary: 13436,
};
const NETWORK = {
  HostUnreachable: 6,
  HostNotFound: 7,
  WriteConcernTimeout: 64,
  NetworkTimeout: 89,
  NetworkInterfaceExceededTimeLimit: 202,
  SocketException: 9001,
};
const SHARDS_MOVING = {
  StaleShardVersion: 63,
  StaleEpoch: 150,
  StaleDbVersion: 249,
  StaleChunkHistory: 250,
  MigrationConflict: 272,
  ShardCannotRefreshDueToLocksHeld: 343,
  MigrationBlockingOperationCoordinatorCleaningUp: 406,
  StaleConfig: 13388,
};
const WORK_CUT_OFF = {
  CursorNotFound: 43,
  MaxTimeMSExpired: 50,
  CallbackCanceled: 90,
  QueryPlanKilled: 175,
  CursorKilled: 237,
  SnapshotTooOld: 239,
  SnapshotUnavailable: 246,
  NoSuchTransaction: 251,
  ExceededTimeLimit: 262,
  PreparedTransactionInProgress: 267,
  ClientDisconnect: 279,
  TransactionExceededLifetimeLimitSeconds: 290,
  InterruptedDueToStorageChange: 355,
  Interrupted: 11601,
};
const OVERLOAD = {
  TemporarilyUnavailable: 365,
  ResourceExhausted: 402,
  PooledConnectionAcquisitionExceededTimeLimit: 407,
  AdmissionQueueOverflow: 433,
  RateLimitExceeded: 449,
};
const INTERRUPTIONS = new Set(
  [ELECTIONS, NETWORK, SHARDS_MOVING, WORK_CUT_OFF, OVERLOAD].flatMap(Object.values),
);
const MEMBER_REMOVED = ["MongoPoolClosedError", "MongoServerClosedError"];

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
  const code = error instanceof MongoServerError ? Number(error.code) : 0;
  if (CONFLICTS.has(code)) return "conflict";
  const isLabelled = error.errorLabels.some((label) =>
    /^(Transient|Retryable|ResetPool|SystemOverloaded)/.test(label),
  );
  const isLost = error instanceof MongoNetworkError || MEMBER_REMOVED.includes(error.name);
  return isLabelled || isLost || INTERRUPTIONS.has(code) ? "interrupted" : "unexpected";
}

/** What the caller is told once a failure is no longer retried. */
export const translate = (error: unknown): unknown =>
  classify(error) === "unexpected" ? error : databaseUnavailable(error);
