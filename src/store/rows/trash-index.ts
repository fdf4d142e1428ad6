/** Finds the deletions of an ID, newest first, without reading all that it may have. */

import type { Document } from "mongodb";
import type { Resource } from "../../model/resources.js";
import { BY_KEY, DELETED_STUB, type DeletedRow, deletionKey, trashTableOf } from "./layout.js";
import { RowCache } from "./row-cache.js";

/** The newest stored deletions of a key, and those made or removed since. */
interface Known {
  ids: Set<string>;
  complete: boolean;
}

export type DeletionStub = Pick<
  DeletedRow,
  "_id" | "_key" | "_children" | "_unscheduled" | "uid" | "deletion_id"
>;

const NEWEST_FIRST = { sort: BY_KEY, hint: BY_KEY } as const;
const AFTER_EVERY_KEY = "~";

export class TrashIndex {
  private readonly known = new Map<string, Known>();

  constructor(
    private readonly rows: RowCache,
    private readonly now: () => Date,
    private readonly projection?: Document,
  ) {}

  /** Loads at least the newest deletion of each key, mostly in one query. */
  async prefetch(resource: Resource, keys: readonly string[]): Promise<void> {
    let remaining = [...new Set(keys)];
    while (remaining.length > 0) {
      remaining = await this.load(resource, remaining, remaining.length * 2);
    }
  }

  /** Up to `count` deletions that can still be restored. */
  async newest(resource: Resource, key: string, count: number): Promise<DeletedRow[]> {
    if (!resource.deleted) return [];
    const table = trashTableOf(resource);
    const known = this.knownOf(resource, key);
    for (;;) {
      const found = [...known.ids].flatMap((id) => this.rows.peek<DeletedRow>(table, id) ?? []);
      if (found.length >= count || known.complete) return found.sort(byNewest).slice(0, count);
      await this.load(resource, [key], count, { _id: { $nin: [...known.ids] } });
    }
  }

  /** The `_id` of each key's newest stored deletion. No fields are read: they may be large. */
  async newestIds(resource: Resource, keys: readonly string[]): Promise<Set<string>> {
    const { database, session, budget } = this.rows;
    const bare = new TrashIndex(new RowCache(database, session, budget), this.now, { _key: 1 });
    await bare.prefetch(resource, keys);
    const newest = await Promise.all(keys.map((key) => bare.newest(resource, key, 1)));
    return new Set(newest.flat().map((row) => row._id));
  }

  /** One deletion of a key, unless it has expired. */
  named(resource: Resource, key: string, deletionId: string): Promise<DeletedRow | undefined> {
    return this.byId(resource, deletionKey(key, deletionId));
  }

  byId(resource: Resource, id: string): Promise<DeletedRow | undefined> {
    return this.rows.getUnexpired<DeletedRow>(trashTableOf(resource), id, this.now());
  }

  /**
   * The deletions that can still be restored, without their fields: all of them or, with
   * `hasMore`, up to `limit` from one end.
   */
  async stubs(
    resource: Resource,
    key: string,
    from: "newest" | "oldest",
    limit: number,
  ): Promise<{ stubs: DeletionStub[]; hasMore: boolean }> {
    if (!resource.deleted) return { stubs: [], hasMore: false };
    const table = trashTableOf(resource);
    const sort = from === "newest" ? BY_KEY : { _key: -1, _id: 1 };
    const options = { sort, hint: BY_KEY, limit: limit + 1, projection: DELETED_STUB };
    const stored = await this.rows.find<DeletedRow>(table, this.restorable([key]), options);
    const hasMore = stored.length > limit;
    const unread = stored.slice(0, limit).filter(({ _id }) => !this.rows.knows(table, _id));
    const ids = stored.slice(0, limit).map(({ _id }) => _id);
    if (!hasMore) ids.push(...this.knownOf(resource, key).ids);
    const read = [...new Set(ids)].flatMap((id) => this.rows.peek<DeletedRow>(table, id) ?? []);
    return { stubs: [...read, ...unread].sort(byNewest), hasMore };
  }

  add(resource: Resource, row: DeletedRow): void {
    this.rows.put(trashTableOf(resource), row);
    this.knownOf(resource, row._key).ids.add(row._id);
  }

  remove(resource: Resource, key: string, id: string): void {
    this.rows.remove(trashTableOf(resource), id);
    const { ids } = this.knownOf(resource, key);
    if (ids.has(id)) return;
    ids.add(id);
    // Were it to come back and stay known, it could pass for the newest.
    this.rows.onDiscard(() => ids.delete(id));
  }

  /** Returns the keys that the query did not get to before its limit. */
  private async load(
    resource: Resource,
    keys: string[],
    limit: number,
    narrowing?: Document,
  ): Promise<string[]> {
    const table = trashTableOf(resource);
    const options = { ...NEWEST_FIRST, limit, projection: this.projection };
    const filter = { ...this.restorable(keys), ...narrowing };
    const found = await this.rows.find<DeletedRow>(table, filter, options);
    for (const row of found) {
      this.rows.remember(table, row._id, row);
      this.knownOf(resource, row._key).ids.add(row._id);
    }
    const stoppedAt = found[limit - 1]?._key ?? AFTER_EVERY_KEY;
    for (const key of keys) if (key < stoppedAt) this.knownOf(resource, key).complete = true;
    return keys.filter((key) => key > stoppedAt);
  }

  private restorable(keys: string[]) {
    return { _key: { $in: keys }, expire_time: { $gt: this.now() } };
  }

  private knownOf({ singular }: Resource, key: string): Known {
    const name = `${singular} ${key}`;
    const known = this.known.get(name) ?? { ids: new Set(), complete: false };
    this.known.set(name, known);
    return known;
  }
}

const byNewest = (a: DeletionStub, b: DeletionStub): number => (a._id < b._id ? 1 : -1);
