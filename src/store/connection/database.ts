/** The connection to MongoDB: whether it is there, what time it has, and reads that are current. */

import { setTimeout as sleep } from "node:timers/promises";
import {
  type ClientSession,
  type Db,
  MongoClient,
  type MongoClientOptions,
  type Collection as MongoCollection,
} from "mongodb";
import { messageOf, withoutCredentials } from "../../aep/api-error.js";
import { type Row, SETTINGS } from "../rows/layout.js";
import { type Budget, isSpent } from "./budget.js";
import { DatabaseClock } from "./clock.js";
import { classify, translate } from "./failures.js";

export const BSON_OPTIONS = { useBigInt64: true, promoteBuffers: true, ignoreUndefined: true };

/** The guarantees rest on these, so a URI cannot weaken them. */
const FIXED: MongoClientOptions = {
  readPreference: "primary",
  writeConcern: { w: "majority", journal: true },
  ...BSON_OPTIONS,
};

/** A member that stays silent for the sum of the first two has its connections cut. */
const TIMINGS = {
  heartbeatFrequencyMS: 1000,
  connectTimeoutMS: 4000,
  serverSelectionTimeoutMS: 5000,
};

const PING_INTERVAL_MS = 500;
const SILENCE_MS = 1500;
const RETRY_PAUSE_MS = 20;

export class Database {
  readonly clock = new DatabaseClock();
  readonly db: Db;
  private readonly closing = new AbortController();
  private hasPrimary = false;
  private pingSentAt: number | undefined;
  /** Changes with every election. */
  private term = "";
  private confirmed: { term: string; done: Promise<unknown> } | undefined;

  private constructor(
    readonly client: MongoClient,
    name: string,
  ) {
    this.db = client.db(name);
    client.on("topologyDescriptionChanged", ({ newDescription }) => {
      this.hasPrimary = [...newDescription.servers.values()].some((server) => server.isWritable);
      this.term = newDescription.maxElectionId?.toHexString() ?? "";
    });
  }

  /** Uses the database that the URI names, or else `defaultName`. */
  static async connect(uri: string, defaultName: string): Promise<Database> {
    const timings = Object.entries(TIMINGS).filter(([name]) => !uri.includes(`${name}=`));
    const name = /^[^/]*\/\/[^/]*\/([^?]+)/.exec(uri)?.[1] ?? defaultName;
    let client: MongoClient | undefined;
    try {
      const options = { ...Object.fromEntries(timings), ...FIXED, appName: defaultName };
      client = new MongoClient(uri, options);
      const database = new Database(client, decodeURIComponent(name));
      await client.connect();
      const { setName, msg } = await database.ping();
      if (!setName && msg !== "isdbgrid") {
        throw new Error("it is a standalone; start mongod with --replSet and run rs.initiate()");
      }
      void database.keepPinging();
      return database;
    } catch (error) {
      await client?.close();
      const why = withoutCredentials(messageOf(error));
      throw new Error(`Cannot use the MongoDB of --mongodb-uri: ${why}.`);
    }
  }

  /** False without a primary, or with one that has stopped answering. */
  get reachable(): boolean {
    const silentFor = performance.now() - (this.pingSentAt ?? Number.POSITIVE_INFINITY);
    return this.hasPrimary && silentFor < SILENCE_MS;
  }

  table<R extends Row = Row>(name: string): MongoCollection<R> {
    return this.db.collection<R>(name);
  }

  /** Runs queries on one snapshot that holds every acknowledged write. May run `read` again. */
  async snapshot<T>(budget: Budget, read: (session: ClientSession) => Promise<T>): Promise<T> {
    for (;;) {
      const { term } = this;
      const session = this.client.startSession({ snapshot: true });
      try {
        await this.confirmPrimary(term);
        const result = await read(session);
        if (term === this.term) return result;
      } catch (error) {
        const failure = classify(error);
        const mayPass = failure === "unexpected" ? term !== this.term : failure !== "unreachable";
        if (!mayPass || isSpent(budget)) throw translate(error);
        await sleep(RETRY_PAUSE_MS);
      } finally {
        void session.endSession();
      }
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.client.close();
  }

  /**
   * A new primary's majority snapshot can lack the last writes of the old one until it has
   * committed something itself. One linearizable read for each election waits for that.
   */
  private confirmPrimary(term: string): Promise<unknown> {
    if (this.confirmed?.term !== term) {
      const done = this.table(SETTINGS).findOne(
        { _id: "settings" },
        { readConcern: { level: "linearizable" }, maxTimeMS: TIMINGS.serverSelectionTimeoutMS },
      );
      done.catch(() => {
        this.confirmed = undefined;
      });
      this.confirmed = { term, done };
    }
    return this.confirmed.done;
  }

  private async ping(): Promise<Record<string, unknown>> {
    const sent = performance.now();
    this.pingSentAt ??= sent;
    const hello = await this.db.command({ hello: 1 });
    this.pingSentAt = undefined;
    this.clock.observe(hello.localTime, sent, performance.now());
    return hello;
  }

  private async keepPinging(): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      // A failed ping leaves `pingSentAt` set, which is all that there is to do about it.
      await sleep(PING_INTERVAL_MS, undefined, { signal })
        .then(() => this.ping())
        .catch(() => {});
    }
  }
}
