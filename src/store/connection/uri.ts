/** A connection string as the driver should get it, whatever else it asks for. */

import type { MongoClientOptions } from "mongodb";
import { ConnectionString } from "mongodb-connection-string-url";
import { FORMAT_VERSION } from "../rows/layout.js";

export const BSON_OPTIONS = { useBigInt64: true, promoteBuffers: true, ignoreUndefined: true };

/** The guarantees rest on these. */
const FIXED: MongoClientOptions = {
  readPreference: "primary",
  writeConcern: { w: "majority", journal: true },
  ...BSON_OPTIONS,
};

/** Options that would weaken a guarantee or break a call. */
const OVERRIDDEN = [
  ["w", "j", "journal", "fsync", "wtimeout", "wtimeoutMS", "writeConcern"],
  ["readConcern", "readConcernLevel", "readPreference", "readPreferenceTags"],
  // Each call has a deadline of its own, and the store shares out the connections itself.
  ["maxStalenessSeconds", "timeoutMS", "socketTimeoutMS", "waitQueueTimeoutMS"],
  ["maxPoolSize", "minPoolSize"],
  // These change how a row is read or written.
  ["raw", "fieldsAsRaw", "bsonRegExp", "checkKeys", "ignoreUndefined", "serializeFunctions"],
  ["useBigInt64", "promoteBuffers", "promoteLongs", "promoteValues"],
].flat();

/** A member that stays silent for the sum of the first two has its connections cut. */
export const TIMINGS = {
  heartbeatFrequencyMS: 1000,
  connectTimeoutMS: 4000,
  serverSelectionTimeoutMS: 5000,
};

/** Shows in MongoDB's list of connections, so that `upgrade` can tell an older release's. */
export const FORMAT_MARK = `storage-format-${FORMAT_VERSION}`;

interface Connection {
  uri: string;
  options: MongoClientOptions;
  databaseName: string;
}

/** `name` is the default database, and tells this service's transactions from others. */
export function readUri(text: string, name: string): Connection {
  // The driver's own parser. Its options ignore case.
  const uri = new ConnectionString(text);
  for (const option of OVERRIDDEN) uri.searchParams.delete(option);
  const timings = Object.entries(TIMINGS).filter(([option]) => !uri.searchParams.has(option));
  return {
    uri: uri.toString(),
    options: {
      ...Object.fromEntries(timings),
      ...FIXED,
      appName: name,
      driverInfo: { name: FORMAT_MARK },
    },
    databaseName: databaseIn(uri) || (UNUSABLE.includes(name) ? insteadOf(name) : name),
  };
}

/** MongoDB keeps these for itself, and runs no transaction in them. */
const UNUSABLE = ["config", "local"];

/** No API has a hyphen in its name, so this is no other's database. */
const insteadOf = (name: string): string => `${name}-api`;

function databaseIn(uri: ConnectionString): string {
  const name = decodeURIComponent(uri.pathname.slice(1));
  if (!UNUSABLE.includes(name)) return name;
  throw new Error(`MongoDB keeps the database ${name} for itself; name another`);
}
