import type { IndexDescription } from "mongodb";

/** The indexes that are known to be whole. A query that is slower without one can ask first. */
export class BuiltIndexes {
  private readonly names = new Set<string>();

  add(table: string, indexes: readonly IndexDescription[]): void {
    for (const { key } of indexes) this.names.add(nameOf(table, key));
  }

  has(table: string, key: object): boolean {
    return this.names.has(nameOf(table, key));
  }
}

const nameOf = (table: string, key: object): string => `${table} ${Object.keys(key)}`;
