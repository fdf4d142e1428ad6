/** The rows that one snapshot or transaction has read, with its changes laid over them. */

import { type AggregationCursor, BSON, type ClientSession, type Document } from "mongodb";
import { type Budget, millisecondsLeft } from "../connection/budget.js";
import type { Database } from "../connection/database.js";
import { NotReadyError } from "../connection/failures.js";
import { BSON_OPTIONS } from "../connection/uri.js";
import type { Row } from "./layout.js";

export interface Entry {
  /** As the database has it. Rows are never changed in place. */
  readonly stored: Row | undefined;
  readonly current: Row | undefined;
  /** Must be written even if it ends as it began, to conflict with any concurrent writer. */
  readonly claimed: boolean;
  /** The turn of the write that first changed or claimed it. */
  readonly changedInTurn: number | undefined;
}

interface FindOptions {
  sort?: Document;
  hint?: Document | string;
  projection?: Document;
  /** 0 is no limit. */
  limit?: number;
}

/** What a change costs a transaction beside its row, so that many small ones count too. */
const BYTES_PER_CHANGE = 256;
/** More than any query that is read in one piece asks for. */
const BATCH_SIZE = 100_000;

const unchanged = (row: Row | undefined): Entry => ({
  stored: row,
  current: row,
  claimed: false,
  changedInTurn: undefined,
});

export class RowCache {
  readonly tables = new Map<string, Map<string, Entry>>();
  /** Filters for rows to delete unread, after every other change. */
  readonly sweeps: { table: string; filter: Document }[] = [];
  /** The rows that the transaction has sent ahead of its end, as the database now has them. */
  readonly sent = new Map<string, Map<string, Row | undefined>>();
  /** About how much the changes will write. */
  changedBytes = 0;
  private undoLog: (() => void)[] = [];
  /** Counts the writes of the batch. */
  private turn = 0;
  private sawEarlierTurn = false;
  private isClosed = false;

  constructor(
    readonly database: Database,
    private readonly ownSession: ClientSession,
    readonly budget: Budget,
  ) {}

  /** A write that was left behind must not go on: the driver would run it outside the transaction. */
  get session(): ClientSession {
    if (this.isClosed) throw new NotReadyError("The transaction has ended");
    return this.ownSession;
  }

  close(): void {
    this.isClosed = true;
  }

  /** Plain commands cost far less CPU than the driver's bulk API. */
  command(command: Document): Promise<Document> {
    return this.database.db.command(command, { session: this.session, ...BSON_OPTIONS });
  }

  /** Queries the database alone, blind to the changes made here. */
  find<R extends { _id: string } = Row>(
    table: string,
    filter: Document,
    options?: FindOptions,
  ): Promise<R[]> {
    const maxTimeMS = millisecondsLeft(this.budget);
    const command = { find: table, filter, maxTimeMS, batchSize: BATCH_SIZE, ...options };
    // Only the driver's own cursor sends `getMore` to the `mongos` that holds the rest.
    const cursor = this.database.db.runCursorCommand(command, {
      session: this.session,
      ...BSON_OPTIONS,
    });
    return cursor.toArray();
  }

  /** For a query that may be slow: MongoDB drops it when its caller leaves. */
  aggregate<R extends Document>(
    table: string,
    pipeline: Document[],
    hint?: Document | string,
  ): Promise<R[]> {
    return this.cursor<R>(table, pipeline, hint).toArray();
  }

  /** As much as MongoDB sends in one message, so that nobody has to weigh each row. */
  async firstBatch<R extends Document>(
    table: string,
    pipeline: Document[],
    hint?: Document | string,
  ): Promise<{ rows: R[]; isCut: boolean }> {
    const cursor = this.cursor<R>(table, pipeline, hint);
    await cursor.hasNext();
    const rows = cursor.readBufferedDocuments();
    const isCut = cursor.id !== undefined && !cursor.id.isZero();
    // The driver would send this with the snapshot's read concern, and MongoDB refuse it.
    if (isCut) await this.database.db.command({ killCursors: table, cursors: [cursor.id] });
    await cursor.close();
    return { rows, isCut };
  }

  cursor<R extends Document>(
    table: string,
    pipeline: Document[],
    hint?: Document | string,
  ): AggregationCursor<R> {
    const { database, session, budget } = this;
    const limits = {
      maxTimeMS: millisecondsLeft(budget),
      signal: budget.signal,
      batchSize: BATCH_SIZE,
    };
    return database
      .table(table)
      .aggregate<R>(pipeline, { session, hint, allowDiskUse: true, ...limits });
  }

  /** One query for all the rows that are not yet known. */
  async load(table: string, ids: Iterable<string>): Promise<void> {
    const entries = this.entriesOf(table);
    const unknown = [...new Set(ids)].filter((id) => !entries.has(id));
    if (unknown.length === 0) return;
    const rows = await this.find(table, { _id: { $in: unknown } });
    for (const row of rows) this.remember(table, row._id, row);
    for (const id of unknown) this.remember(table, id, undefined);
  }

  async get<R extends Row>(table: string, id: string): Promise<R | undefined> {
    if (!this.knows(table, id)) await this.load(table, [id]);
    return this.peek<R>(table, id);
  }

  /** The TTL index removes rows late, so one that it should have removed reads as absent. */
  async getUnexpired<R extends Row & { expire_time: Date }>(
    table: string,
    id: string,
    now: Date,
  ): Promise<R | undefined> {
    const row = await this.get<R>(table, id);
    return row && row.expire_time > now ? row : undefined;
  }

  knows(table: string, id: string): boolean {
    return this.entriesOf(table).has(id);
  }

  peek<R extends Row>(table: string, id: string): R | undefined {
    const entry = this.entriesOf(table).get(id);
    if ((entry?.changedInTurn ?? this.turn) < this.turn) this.sawEarlierTurn = true;
    return entry?.current as R | undefined;
  }

  /** For a query, which may meet any change of the table. */
  peekAll(table: string): void {
    for (const [id, { stored, current }] of this.entriesOf(table)) {
      if (stored !== current) this.peek(table, id);
    }
  }

  remember(table: string, id: string, row: Row | undefined): void {
    const entries = this.entriesOf(table);
    if (!entries.has(id)) entries.set(id, unchanged(row));
  }

  /** A row that was never read is taken to be new. */
  put<R extends Row>(table: string, row: R): R {
    const entry = this.entriesOf(table).get(row._id);
    // A busy parent is put once for each child, but written once.
    if (!entry?.current || entry.current === entry.stored) {
      this.changedBytes += BSON.calculateObjectSize(row);
    }
    this.change(table, row._id, undefined, { current: row });
    return row;
  }

  /** A row that nothing reads again in this transaction. `bytes` is about what it weighs. */
  append(table: string, row: Row, bytes: number): void {
    const entries = this.entriesOf(table);
    entries.set(row._id, {
      stored: undefined,
      current: row,
      claimed: false,
      changedInTurn: this.turn,
    });
    this.changedBytes += bytes + BYTES_PER_CHANGE;
    this.undoLog.push(() => entries.delete(row._id));
  }

  /** A row that was never read is taken to exist. */
  remove(table: string, id: string): void {
    this.change(table, id, { _id: id }, { current: undefined });
  }

  claim(table: string, id: string): void {
    if (!this.knows(table, id)) throw new Error(`${table} ${id} was claimed before it was read`);
    this.change(table, id, undefined, { claimed: true });
  }

  sweep(table: string, filter: Document): void {
    this.entriesOf(table);
    this.sweeps.push({ table, filter });
    this.undoLog.push(() => this.sweeps.pop());
  }

  onDiscard(undo: () => void): void {
    this.undoLog.push(undo);
  }

  /** Whether the running write has read an earlier one's change, and has made none itself. */
  get hasOnlyReadOthers(): boolean {
    return this.sawEarlierTurn && this.undoLog.length === 0;
  }

  /** Ends a write's turn. Its changes stay, whatever `discard` is asked later. */
  keep(): void {
    this.undoLog = [];
    this.turn++;
    this.sawEarlierTurn = false;
  }

  get savepoint(): number {
    return this.undoLog.length;
  }

  /** Takes back the changes made since a savepoint, or since the last `keep`. */
  discard(savepoint = 0): void {
    for (const undo of this.undoLog.splice(savepoint).reverse()) undo();
  }

  private change(
    table: string,
    id: string,
    assumed: Row | undefined,
    update: Partial<Pick<Entry, "current" | "claimed">>,
  ): void {
    const entries = this.entriesOf(table);
    const before = entries.get(id);
    if (!before || (before.current === before.stored && !before.claimed)) {
      this.changedBytes += BYTES_PER_CHANGE;
    }
    const entry = before ?? unchanged(assumed);
    entries.set(id, {
      stored: entry.stored,
      current: "current" in update ? update.current : entry.current,
      claimed: update.claimed ?? entry.claimed,
      changedInTurn: entry.changedInTurn ?? this.turn,
    });
    this.undoLog.push(() => (before ? entries.set(id, before) : entries.delete(id)));
  }

  private entriesOf(table: string): Map<string, Entry> {
    const entries = this.tables.get(table) ?? new Map<string, Entry>();
    if (entries.size === 0) this.tables.set(table, entries);
    return entries;
  }
}
