/** The resources as one snapshot has them. Many calls share a view, and so share its queries. */

import type { Address, Resource } from "../../model/resources.js";
import { Holders, type UniqueValue } from "./holders.js";
import { impliedRow } from "./implied.js";
import { keyOf, type LiveRow, type RevisionRow, revisionKey, tableOf } from "./layout.js";
import { revisionOf } from "./revisions.js";
import type { RowCache } from "./row-cache.js";
import { TrashIndex } from "./trash-index.js";

/** A slot for a live resource, under parents that are all live. */
export interface Place extends Address {
  key: string;
  parent: LivePlace | undefined;
  row: LiveRow | undefined;
}

export interface LivePlace extends Place {
  row: LiveRow;
}

export const isLive = (place: Place): place is LivePlace => place.row !== undefined;

/** What a call will read. Only a hint: what it did not name is fetched when it asks. */
export type Need =
  | { address: Address; trash: "always" | "never" | "if-absent" }
  | { table: string; id: string }
  | { unique: UniqueValue };

class Groups<Key> extends Map<Key, string[]> {
  add(key: Key, value: string): void {
    const group = this.get(key);
    if (group) group.push(value);
    else this.set(key, [value]);
  }
}

export class View {
  readonly trash: TrashIndex;
  protected readonly holders: Holders;
  private time: Date | undefined;

  constructor(readonly rows: RowCache) {
    this.trash = new TrashIndex(rows, () => this.now);
    this.holders = new Holders(rows);
  }

  /** Fixed at first use: read before a wait for a primary, it could precede what the rows say. */
  get now(): Date {
    this.time ??= this.rows.database.clock.now();
    return this.time;
  }

  /** Loads what many calls need with one query for each table. */
  async prefetch(needs: readonly Need[]): Promise<void> {
    const deletions = new Groups<Resource>();
    let pending = needs;
    // Each round gets one level further down every address.
    while (pending.length > 0) {
      const wanted = new Groups<string>();
      const unfinished: Need[] = [];
      for (const need of pending) {
        if ("unique" in need) continue;
        if ("table" in need) {
          wanted.add(need.table, need.id);
          continue;
        }
        const place = this.walk(need.address);
        const table = tableOf(place.resource.live);
        if (!this.rows.knows(table, place.key)) {
          wanted.add(table, place.key);
          unfinished.push(need);
        } else if (needsTrash(need, place)) {
          deletions.add(place.resource, place.key);
        }
      }
      for (const [table, ids] of wanted) await this.rows.load(table, ids);
      pending = unfinished;
    }
    for (const [resource, keys] of deletions) await this.trash.prefetch(resource, keys);
    await this.holders.load(needs.flatMap((need) => ("unique" in need ? need.unique : [])));
  }

  /** Whether it would take a query. */
  lacks(need: Need): boolean {
    if ("unique" in need) return !this.holders.knows(need.unique);
    if ("table" in need) return !this.rows.knows(need.table, need.id);
    const { resource, key } = this.walk(need.address);
    return !this.rows.knows(tableOf(resource.live), key);
  }

  /** The place of an address or, if one of its ancestors is not live, that ancestor's place. */
  async locate(address: Address): Promise<Place> {
    for (;;) {
      const place = this.walk(address);
      const table = tableOf(place.resource.live);
      if (this.rows.knows(table, place.key)) return place;
      await this.rows.load(table, [place.key]);
    }
  }

  async revision({ resource, row }: LivePlace, version: number): Promise<RevisionRow | undefined> {
    const { revisions } = resource;
    if (row._unrevised) return version === 1 ? revisionOf(row) : undefined;
    return (
      revisions && this.rows.get<RevisionRow>(tableOf(revisions), revisionKey(row.uid, version))
    );
  }

  /** Goes down from the top for as long as each level is known to be live. */
  private walk({ resource: target, ids }: Address): Place {
    let parent: LivePlace | undefined;
    for (let depth = 0; ; depth++) {
      const resource = target.lineage[depth] ?? target;
      const key = keyOf(parent?.row.uid, ids[depth] ?? "");
      const table = tableOf(resource.live);
      let row = this.rows.peek<LiveRow>(table, key);
      if ((resource.isOutside || resource.isSingleton) && this.rows.knows(table, key)) {
        row ??= impliedRow(resource, parent?.row, ids[depth] ?? "", this.now);
      }
      const place: Place = { resource, ids: ids.slice(0, depth + 1), key, parent, row };
      if (resource === target || !isLive(place)) return place;
      parent = place;
    }
  }
}

/** An absent place is explained to the caller by its newest deletion. */
function needsTrash({ address, trash }: Extract<Need, { trash: string }>, place: Place): boolean {
  if (!place.resource.deleted) return false;
  if (place.resource !== address.resource) return true;
  return trash === "always" || (trash === "if-absent" && !isLive(place));
}
