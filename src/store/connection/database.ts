/** The connection to MongoDB: whether it is there, what time it has, and reads that are current. */

import { setTimeout as sleep } from "node:timers/promises";
import {
  type ClientSession,
  type Db,
  type Document,
  MongoClient,
  type Collection as MongoCollection,
} from "mongodb";
import { messageOf, withoutCredentials } from "../../aep/api-error.js";
import { type Row, SETTINGS, type SettingsRow } from "../rows/layout.js";
import { type Budget, isSpent } from "./budget.js";
import { BuiltIndexes } from "./built-indexes.js";
import { DatabaseClock } from "./clock.js";
import { classify, translate } from "./failures.js";
import { CONFIRM_INTERVAL_MS, Majority } from "./majority.js";
import { readUri, TIMINGS } from "./uri.js";

const PING_INTERVAL_MS = 500;
const SILENCE_MS = 1500;
const RETRY_PAUSE_MS = 20;

export class Database {
  readonly clock = new DatabaseClock();
  readonly builtIndexes = new BuiltIndexes();
  readonly db: Db;
  /** The storage format to write. It follows the database's, which `upgrade` raises. */
  format = 1;
  /** As the settings had them a moment ago. */
  listeners: readonly string[] = [];
  readonly closing = new AbortController();
  readonly majority = new Majority(() => this.readLinearizably());
  hasPrimary = false;
  private pingSentAt: number | undefined;

  private constructor(
    readonly client: MongoClient,
    name: string,
  ) {
    this.db = client.db(name);
    client.on("topologyDescriptionChanged", ({ newDescription }) => {
      const primary = [...newDescription.servers.values()].find((server) => server.isWritable);
      this.hasPrimary = primary !== undefined;
      this.majority.follow(primary);
    });
  }

  /** Uses the database that the URI names, or else `defaultName`. */
  static async connect(text: string, defaultName: string): Promise<Database> {
    let client: MongoClient | undefined;
    try {
      const { uri, options, databaseName } = readUri(text, defaultName);
      client = new MongoClient(uri, options);
      const database = new Database(client, databaseName);
      await client.connect();
      checkDeployment(await database.ping(), client.options.directConnection);
      void database.repeat(PING_INTERVAL_MS, () => database.ping());
      void database.repeat(CONFIRM_INTERVAL_MS, () => database.majority.confirm());
      return database;
    } catch (error) {
      await client?.close();
      const why = withoutCredentials(messageOf(error));
      throw new Error(`Cannot use the MongoDB of --mongodb-uri: ${why}.`);
    }
  }

  /** Why the database cannot be used now, if it cannot. */
  get trouble(): string | undefined {
    const silentFor = performance.now() - (this.pingSentAt ?? Number.POSITIVE_INFINITY);
    if (!this.hasPrimary) return "It has no primary";
    if (silentFor >= SILENCE_MS) return "Its primary has stopped answering";
    if (!this.majority.isLost) return undefined;
    return "Its primary cannot get a write to a majority; bring a data-bearing member back";
  }

  get reachable(): boolean {
    return this.trouble === undefined;
  }

  table<R extends Row = Row>(name: string): MongoCollection<R> {
    return this.db.collection<R>(name);
  }

  /** Runs queries on one snapshot that holds every acknowledged write. May run `read` again. */
  async snapshot<T>(budget: Budget, read: (session: ClientSession) => Promise<T>): Promise<T> {
    const { majority } = this;
    const startedAt = performance.now();
    for (;;) {
      const { term } = majority;
      const session = this.client.startSession({ snapshot: true });
      try {
        if (!majority.vouchesFor(term, startedAt)) {
          await majority.confirm();
          continue;
        }
        const result = await read(session);
        if (term === majority.term) return result;
      } catch (error) {
        const failure = classify(error);
        const wasElection = term !== majority.term;
        const mayPass = failure === "unexpected" ? wasElection : failure !== "unreachable";
        if (!mayPass || isSpent(budget)) throw translate(error);
        await sleep(RETRY_PAUSE_MS);
      } finally {
        void session.endSession();
        // A refusal, such as NOT_FOUND, tells of the data as much as a result does.
        await majority.outlastOldLeases();
      }
    }
  }

  follow({ format_version, listeners = [] }: SettingsRow): void {
    this.format = format_version;
    this.listeners = listeners;
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.client.close();
  }

  private async readLinearizably(): Promise<void> {
    const settings = await this.table<SettingsRow>(SETTINGS).findOne(
      { _id: "settings" },
      { readConcern: { level: "linearizable" }, maxTimeMS: TIMINGS.serverSelectionTimeoutMS },
    );
    if (settings) this.follow(settings);
  }

  private async ping(): Promise<Document> {
    const sent = performance.now();
    this.pingSentAt ??= sent;
    const hello = await this.db.command({ hello: 1 });
    this.pingSentAt = undefined;
    this.clock.observe(hello.localTime, sent, performance.now());
    return hello;
  }

  private async repeat(intervalMs: number, probe: () => Promise<unknown>): Promise<void> {
    const { signal } = this.closing;
    while (!signal.aborted) {
      // A probe that fails stays unanswered, which is all that there is to do about it.
      await sleep(intervalMs, undefined, { signal })
        .then(probe)
        .catch(() => {});
    }
  }
}

function checkDeployment(hello: Document, isDirect: boolean): void {
  const { setName, msg, hosts = [], passives = [], arbiters = [] } = hello;
  if (!setName && msg !== "isdbgrid") {
    throw new Error("it is a standalone; start mongod with --replSet and run rs.initiate()");
  }
  if (isDirect && hosts.length + passives.length + arbiters.length > 1) {
    throw new Error(
      "directConnection ties it to one of several members, which may stop being the primary; " +
        `use replicaSet=${setName} instead`,
    );
  }
}
