/**
 * What makes transactions serializable. Under snapshot isolation a read protects nothing, so a child
 * could be created while its parent is deleted. So every change claims the key of its resource and
 * of each ancestor, and whatever reads a tree and relies on it claims the key at its top.
 */

import type { Address, Resource } from "../../model/resources.js";
import { flushAhead } from "./flush.js";
import { claimEveryStripe, claimStripe, claimValue } from "./guards.js";
import type { UniqueValue } from "./holders.js";
import { tableOf } from "./layout.js";
import type { RowCache } from "./row-cache.js";
import { Turn } from "./turn.js";
import { type Place, View } from "./view.js";

export interface Guarding {
  /** Whether the API's own code may read across a top-level collection, which costs every write. */
  guardsTops: boolean;
}

export const treeAt = ({ resource, ids }: Address): string =>
  `${resource.live.segments[0]}/${ids[0]}`;

export class ClaimingView extends View {
  /** That of the write which is running. */
  turn = new Turn(this);
  private readonly tops = new Map<Resource, Set<string>>();
  private readonly readClaims: (() => void)[] = [];

  constructor(
    rows: RowCache,
    private readonly guarding: Guarding,
  ) {
    super(rows);
  }

  /** Those that have been claimed, even by a write that was then taken back. */
  get trees(): string[] {
    return [...this.tops].flatMap(([resource, ids]) =>
      [...ids].map((id) => treeAt({ resource, ids: [id] })),
    );
  }

  /** Keeps the tree of an address that has been read as it is, until the commit. */
  protect({ resource, ids: [id = ""] }: Address): void {
    this.claimRead(() => this.claimTop(resource.lineage[0] ?? resource, id));
  }

  /** Lets a query of a resource see this transaction's changes, and keeps its answer true. */
  async prepareQuery({ lineage }: Resource, isProtected: boolean): Promise<void> {
    const tables = lineage.map(({ live }) => tableOf(live));
    if (!isProtected && !this.guarding.guardsTops) {
      throw new Error("To read across the top level, a write needs a method without `resource`");
    }
    if (!isProtected) this.claimRead(() => claimEveryStripe(this.rows, tables[0] ?? ""));
    for (const table of tables) {
      this.rows.peekAll(table);
      await flushAhead(this.rows, table);
    }
  }

  /** The key of another row with a value that has been loaded. If there is none, claims the value. */
  claimUnique(value: UniqueValue, ownKey: string | undefined): string | undefined {
    const holder = this.holders.holderOf(value, ownKey);
    // Below the top, the write claims the parent.
    if (holder === undefined && value.parentUid === undefined) claimValue(this.rows, value);
    return holder;
  }

  /** Once every write has run. */
  claimStripes(stripe: number): void {
    if (!this.guarding.guardsTops) return;
    for (const { live } of this.tops.keys()) claimStripe(this.rows, tableOf(live), stripe);
  }

  /** Gives a way to take back the changes from here on. What was read meanwhile stays claimed. */
  savepoint(): () => void {
    const { savepoint } = this.rows;
    const reads = this.readClaims.length;
    return () => {
      this.rows.discard(savepoint);
      for (const claim of this.readClaims.slice(reads)) claim();
    };
  }

  /** Takes back the changes of the write that is running, as `validate_only` asks. */
  discard(): void {
    this.rows.discard();
  }

  onDiscard(undo: () => void): void {
    this.rows.onDiscard(undo);
  }

  get changedBytes(): number {
    return this.rows.changedBytes;
  }

  protected claim({ resource, key, parent }: Place): void {
    if (parent) {
      this.rows.claim(tableOf(resource.live), key);
      this.claim(parent);
    } else {
      this.claimTop(resource, key);
    }
  }

  private claimTop(resource: Resource, key: string): void {
    this.rows.claim(tableOf(resource.live), key);
    this.tops.set(resource, (this.tops.get(resource) ?? new Set<string>()).add(key));
  }

  private claimRead(claim: () => void): void {
    this.readClaims.push(claim);
    claim();
  }
}
