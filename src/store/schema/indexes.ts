/** The tables of an API and their indexes. Only `_id` is unique, so all can be sharded on it. */

import type { IndexDescription } from "mongodb";
import { Review } from "../../model/checks/review.js";
import { collectionsOf, type Resource } from "../../model/resources.js";
import { BY_SUBJECT, BY_TIME } from "../history/change-row.js";
import {
  BY_KEY,
  BY_PARENT,
  CHANGES,
  DELIVERIES,
  fieldIndex,
  GUARDS,
  HAS_HAD_CHILDREN,
  IDEMPOTENCY_KEYS,
  JOBS,
  OPERATIONS,
  tableOf,
  UNREVISED,
} from "../rows/layout.js";

export interface TableIndexes {
  /** No call is served without these. */
  required: IndexDescription[];
  /** These only make some calls quick, so a server may start while they are built. */
  optional: IndexDescription[];
}

/** For one table. One of them is that of `_id`. */
const MAX_INDEXES = 64;

const EXPIRY: IndexDescription = { key: { expire_time: 1 }, expireAfterSeconds: 0 };

const when = (
  holds: unknown,
  key: Record<string, 1>,
  partialFilterExpression?: object,
): IndexDescription[] =>
  holds ? [{ key, ...(partialFilterExpression && { partialFilterExpression }) }] : [];

/** Throws if a table would have more than MongoDB allows. */
export function indexesOf(resources: readonly Resource[]): Map<string, TableIndexes> {
  const only = (...required: IndexDescription[]): TableIndexes => ({ required, optional: [] });
  const tables = new Map([
    [JOBS, only({ key: { kind: 1, due_time: 1 } })],
    [OPERATIONS, only(EXPIRY, { key: { owner: 1, create_time: 1, _id: 1 } })],
    [IDEMPOTENCY_KEYS, only(EXPIRY)],
    [GUARDS, only()],
    [CHANGES, only({ key: BY_TIME }, { key: BY_SUBJECT })],
    [DELIVERIES, only()],
  ]);
  for (const resource of resources) {
    const { live, deleted, revisions, parent, children } = resource;
    const shared = [
      ...declaredIndexes(resource),
      // The way down to grandchildren, past the children that have none.
      ...when(parent && children.length > 0, { _parent: 1, uid: 1 }, HAS_HAD_CHILDREN),
    ];
    tables.set(tableOf(live), {
      // A list across parents sorts by `_name`, and finds each row's parent by `uid`.
      required: [
        ...when(parent, { _name: 1, _id: 1 }),
        ...when(children.length > 0 || revisions, { uid: 1 }),
        // Every write of such a field looks its value up.
        ...resource.uniqueFields.map((field) => ({ key: fieldIndex(field, parent !== undefined) })),
      ],
      optional: [...shared, ...when(revisions, { create_time: 1, uid: 1 }, UNREVISED)],
    });
    if (revisions) tables.set(tableOf(revisions), only({ key: { create_time: 1, _id: 1 } }));
    if (!deleted) continue;
    const byTime = { delete_time: 1, _id: 1 } as const;
    const byDeleter = {
      key: { deleter: 1, ...byTime },
      partialFilterExpression: { deleter: { $gt: "" } },
    };
    tables.set(tableOf(deleted), {
      required: [EXPIRY, { key: BY_KEY }, { key: byTime }, ...when(parent, BY_PARENT)],
      optional: [...shared, byDeleter],
    });
  }
  for (const indexes of tables.values()) indexes.optional = beyondRequired(indexes);
  refuseTooMany(resources, tables);
  return tables;
}

/** A field may be both unique and indexed, and MongoDB refuses to build one index twice. */
function beyondRequired({ required, optional }: TableIndexes): IndexDescription[] {
  const taken = new Set(required.map((index) => JSON.stringify(index)));
  return optional.filter((index) => !taken.has(JSON.stringify(index)));
}

function refuseTooMany(resources: readonly Resource[], tables: Map<string, TableIndexes>): void {
  const review = new Review();
  for (const resource of resources) {
    const counts = collectionsOf(resource).map((collection) => {
      const { required = [], optional = [] } = tables.get(tableOf(collection)) ?? {};
      return required.length + optional.length;
    });
    const declared = declaredIndexes(resource).length;
    const room = MAX_INDEXES - 1 - (Math.max(...counts) - declared);
    if (declared <= room) continue;
    const twice = resource.parent ? ", two for each that is not repeated" : "";
    review.refuse(
      resource.live.type,
      `its (undelete.v1.indexed) fields need ${declared} indexes${twice}, and MongoDB's limit of ` +
        `${MAX_INDEXES} leaves room for ${room}; take the option off some`,
    );
  }
  review.finish();
}

/** A search needs only the first of the two, since an `_id` starts with the parent's `uid`. */
const declaredIndexes = ({ live, parent }: Resource): IndexDescription[] =>
  live.type.fields
    .filter((field) => field.indexed)
    .flatMap((field) => [
      { key: fieldIndex(field, false) },
      ...when(parent && field.shape === "single", fieldIndex(field, true)),
    ]);
