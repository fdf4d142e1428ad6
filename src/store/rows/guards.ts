/**
 * Rows that exist only to be claimed. Two writes under one top-level resource conflict over its
 * row, but nothing is above the top, so what spans a top-level collection needs one of these.
 */

import { createHash } from "node:crypto";
import { nameOf, type UniqueValue } from "./holders.js";
import { GUARDS } from "./layout.js";
import type { RowCache } from "./row-cache.js";

/**
 * A transaction that changes a tree claims one stripe of its top-level table, and one that has read
 * across the table claims them all. So it conflicts with every writer, and they seldom with another.
 */
const STRIPES = 64;

export function claimStripe(rows: RowCache, table: string, stripe: number): void {
  const _id = `${table} ${stripe}`;
  rows.remember(GUARDS, _id, { _id });
  rows.claim(GUARDS, _id);
}

export function claimEveryStripe(rows: RowCache, table: string): void {
  for (let stripe = 0; stripe < STRIPES; stripe++) claimStripe(rows, table, stripe);
}

/** Values share 65,536 rows, so these stay few, and two batches seldom meet in one. */
export function claimValue(rows: RowCache, value: UniqueValue): void {
  claimStripe(rows, "value", createHash("sha256").update(nameOf(value)).digest().readUInt16BE());
}

/** An instance's batches keep to one stripe, and the transactions beside them take the others. */
export class Stripes {
  private usual = 0;
  private taken = 0;

  constructor() {
    this.avoidOthers();
  }

  next(isBeside: boolean): number {
    if (!isBeside) return this.usual;
    this.taken++;
    return (this.usual + 1 + (this.taken % (STRIPES - 1))) % STRIPES;
  }

  /** After a conflict, which may have been over the stripe. */
  avoidOthers(): void {
    this.usual = Math.floor(Math.random() * STRIPES);
  }
}
