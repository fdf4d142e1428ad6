/** Counts the changes that match. */

import { increase, Spans } from "../lists/spans.js";
import { CHANGES } from "../rows/layout.js";
import type { ChangeKind, ChangeRow } from "./change-row.js";
import type { ChangeSelection } from "./selection.js";
import { fieldNameOf } from "./values.js";

export class ChangeTally extends Spans {
  readonly byKind = new Map<ChangeKind, number>();
  readonly byType = new Map<string, number>();
  readonly byActor = new Map<string, number>();
  readonly byField = new Map<string, number>();
  /** By the start of each span. */
  readonly byTime = new Map<number, Map<ChangeKind, number>>();
}

interface Group {
  _id: Pick<ChangeRow, "kind" | "resource_type" | "actor" | "names"> & { span: number };
  count: number;
}

/** Undefined if nothing matches. */
export async function summarize(selection: ChangeSelection): Promise<ChangeTally | undefined> {
  const { view, query, hint, resources } = selection;
  const oldest = await timeAtEnd(selection, 1);
  if (oldest === undefined) return undefined;
  const tally = new ChangeTally(oldest, (await timeAtEnd(selection, -1)) ?? oldest);
  const by = ["kind", "resource_type", "actor", "names"].map((name) => [name, `$${name}`]);
  const key = { ...Object.fromEntries(by), span: tally.numberOf("change_time") };
  const pipeline = [{ $match: query }, { $group: { _id: key, count: { $sum: 1 } } }];
  for await (const { _id, count } of view.rows.cursor<Group>(CHANGES, pipeline, hint)) {
    const { kind, resource_type, actor, names, span } = _id;
    const start = Number(span) * tally.intervalMs;
    const kinds = tally.byTime.get(start) ?? new Map<ChangeKind, number>();
    tally.byTime.set(start, kinds);
    for (const counts of [tally.byKind, kinds]) increase(counts, kind, count);
    increase(tally.byType, resource_type, count);
    increase(tally.byActor, actor, count);
    const resource = resources.find(({ live }) => live.typeName === resource_type);
    for (const stored of names ?? []) {
      const name = resource && fieldNameOf(resource, stored);
      if (name) increase(tally.byField, name, count);
    }
  }
  return tally;
}

async function timeAtEnd({ view, query, hint }: ChangeSelection, direction: 1 | -1) {
  const options = { sort: { change_time: direction }, limit: 1, projection: { change_time: 1 } };
  const [row] = await view.rows.find<ChangeRow>(CHANGES, query, { ...options, hint });
  return row?.change_time.getTime();
}
