/** Changes and their counts as the messages of the History service. */

import type { Registry } from "@bufbuild/protobuf";
import { Change_Kind as Kind } from "../../../gen/undelete/v1/history.js";
import type { Difference } from "../../aep/differences.js";
import { nameOfPart } from "../../aep/differences.js";
import type { Message } from "../../aep/fields.js";
import { writeField, writeValue } from "../../json/writer.js";
import type { Api } from "../../model/api.js";
import { history } from "../../store/index.js";
import { durationOf, mostFrequent } from "../summaries.js";

export function presentChange({ registry }: Api, { resource, row }: history.Change): Message {
  const parts = history.partsOfChange(resource, row);
  const fields = shownParts(parts).map((part) => presentPart(part, registry));
  const names = (row.names ?? []).flatMap((name) => history.fieldNameOf(resource, name) ?? []);
  return {
    path: history.changePathOf(row),
    kind: Kind[row.kind],
    resourceType: row.resource_type,
    uid: row.uid,
    resourcePath: row.resource_path,
    previousPath: row.from?.path ?? "",
    changeTime: row.change_time,
    actor: row.actor,
    requestId: row.request_id,
    operation: row.operation ?? "",
    fields,
    fieldNames: [...new Set([...names, ...fields.map(({ name }) => name)])],
    resource: undefined,
  };
}

/** Even the keys of an input-only map are kept back, so such a field is one part. */
export function shownParts(parts: readonly Difference[]): Difference[] {
  const filled = new Set(parts.flatMap((part) => (part.isPresence ? [] : part.fields)));
  const shown = parts
    // That a message came or went goes without saying, if something in it did.
    .filter(({ isPresence, fields }) => !isPresence || !fields.every((one) => filled.has(one)))
    .map((part) => {
      const depth = part.fields.findIndex(({ inputOnly }) => inputOnly);
      const fields = part.fields.slice(0, depth + 1);
      return depth < 0 ? part : { fields, before: undefined, after: undefined };
    });
  return [...new Map(shown.map((part) => [nameOfPart(part), part])).values()];
}

function presentPart(part: Difference, registry: Registry) {
  const field = part.fields.at(-1);
  function asJson(value: unknown): unknown {
    if (value === undefined || !field) return undefined;
    const isEntry = part.key !== undefined;
    return isEntry ? writeValue(field.type, value, registry) : writeField(field, value, registry);
  }
  return {
    name: nameOfPart(part),
    before: asJson(part.before),
    after: asJson(part.after),
    hidden: history.isHidden(part),
  };
}

const byKind = (counts: Map<history.ChangeKind, number>): Message[] =>
  [...counts].map(([kind, count]) => ({ kind: Kind[kind], count })).sort((a, b) => a.kind - b.kind);

const sumOf = (counts: Map<unknown, number>): number =>
  [...counts.values()].reduce((sum, count) => sum + count, 0);

export function presentSummary({ resources }: Api, tally: history.Tally | undefined): Message {
  if (!tally) return {};
  return {
    totalCount: sumOf(tally.byKind),
    byKind: byKind(tally.byKind),
    byType: resources.flatMap(({ live: { typeName: resourceType } }) => {
      const count = tally.byType.get(resourceType);
      return count ? { resourceType, count } : [];
    }),
    byActor: mostFrequent(tally.byActor).map(([actor, count]) => ({ actor, count })),
    byField: mostFrequent(tally.byField).map(([field, count]) => ({ field, count })),
    byTime: [...tally.byTime]
      .sort(([start], [other]) => start - other)
      .map(([start, kinds]) => ({
        startTime: new Date(start),
        count: sumOf(kinds),
        byKind: byKind(kinds),
      })),
    interval: durationOf(tally.intervalMs),
    oldestChangeTime: new Date(tally.oldest),
    newestChangeTime: new Date(tally.newest),
  };
}
