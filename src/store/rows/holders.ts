/** Finds the live row that has a value of a unique field, under one parent. */

import type { Field } from "../../aep/fields.js";
import type { Resource } from "../../model/resources.js";
import { type LiveRow, tableOf } from "./layout.js";
import type { RowCache } from "./row-cache.js";
import { storeScalar } from "./values.js";

export interface UniqueValue {
  table: string;
  parentUid: string | undefined;
  column: string;
  /** As it is stored. */
  value: unknown;
}

export const uniqueValueOf = (
  { live }: Resource,
  parentUid: string | undefined,
  { column }: Field,
  value: unknown,
): UniqueValue => ({ table: tableOf(live), parentUid, column, value: storeScalar(value) });

/** An integer reads the same whichever of BSON's numbers holds it. */
export const nameOf = ({ table, parentUid, column, value }: UniqueValue): string =>
  `${table} ${parentUid} ${column} ${value}`;

export class Holders {
  /** The keys of the stored rows that have each value. */
  private readonly stored = new Map<string, string[]>();

  constructor(private readonly rows: RowCache) {}

  knows(value: UniqueValue): boolean {
    return this.stored.has(nameOf(value));
  }

  /** One query for each field. */
  async load(values: readonly UniqueValue[]): Promise<void> {
    let unknown = values.filter((value) => !this.knows(value));
    for (let [first] = unknown; first; [first] = unknown) {
      const { table, column } = first;
      const alike = unknown.filter((one) => one.table === table && one.column === column);
      const parents = [...new Set(alike.flatMap(({ parentUid }) => parentUid ?? []))];
      const filter = {
        ...(parents.length > 0 && { _parent: { $in: parents } }),
        [column]: { $in: alike.map(({ value }) => value) },
      };
      const projection = { _parent: 1, [column]: 1 };
      const found = await this.rows.find<LiveRow>(table, filter, { projection });
      for (const value of alike) this.stored.set(nameOf(value), []);
      for (const row of found) {
        const name = nameOf({ table, column, parentUid: row._parent, value: row[column] });
        this.stored.get(name)?.push(row._id);
      }
      unknown = unknown.filter((value) => !this.knows(value));
    }
  }

  /** The key of a row that has a loaded value, with this transaction's changes. */
  holderOf(wanted: UniqueValue, exceptKey: string | undefined): string | undefined {
    const { table, parentUid, column } = wanted;
    const { rows } = this;
    const text = String(wanted.value);
    const holds = (row: LiveRow | undefined): boolean =>
      row !== undefined && row._parent === parentUid && String(row[column] ?? "") === text;
    const cached: string[] = [];
    for (const [key, { current }] of rows.tables.get(table) ?? []) {
      if (holds(current as LiveRow | undefined)) cached.push(key);
    }
    return [...(this.stored.get(nameOf(wanted)) ?? []), ...cached].find(
      (key) => key !== exceptKey && (!rows.knows(table, key) || holds(rows.peek(table, key))),
    );
  }
}
