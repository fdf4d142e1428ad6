/** Finds the rows that the lines of an import are about, under deleted ancestors too. */

import type { Document } from "mongodb";
import type { Resource } from "../../model/resources.js";
import { stepBudget } from "../jobs/runner.js";
import type { TreeNode } from "../rows/ancestors.js";
import { impliedRow } from "../rows/implied.js";
import type { LiveRow } from "../rows/layout.js";
import { JOBS, revisionKey, tableOf } from "../rows/layout.js";
import type { Kept, Step } from "../rows/past.js";
import { rowAt } from "../rows/past.js";
import type { Need, View } from "../rows/view.js";
import type { StoreFront } from "../store.js";

const UIDS_AT_ONCE = 20_000;

type Node = TreeNode<LiveRow>;

/** Goes down as far as the rows that have been read lead. `next` is the first that is not known. */
function walk({ rows, now }: View, steps: readonly Step[]): { node?: Node; next?: Need } {
  let parent: Node | undefined;
  for (const step of steps) {
    const { resource } = step;
    const need = rowAt(parent, step);
    if (!rows.knows(need.table, need.id)) return { next: need };
    let row = rows.peek<LiveRow>(need.table, need.id);
    if (resource.isOutside) row ??= impliedRow(resource, parent?.row, step.id, now);
    if (!row || (row.expire_time instanceof Date && row.expire_time <= now)) return {};
    parent = { resource, row, parent };
  }
  return { node: parent };
}

/** With a query for each table and level. */
export async function loadSteps(view: View, paths: readonly Step[][]): Promise<void> {
  for (;;) {
    const needs = paths.flatMap((steps) => walk(view, steps).next ?? []);
    if (needs.length === 0) return;
    await view.prefetch(needs);
  }
}

/** Undefined if it is not there, or has not been read. */
export const nodeAt = (view: View, steps: readonly Step[]): Node | undefined =>
  walk(view, steps).node;

/** Expired or not. Under a parent that this transaction has made, there is only what it made. */
export function storedAt(
  { rows }: View,
  parent: Node | undefined,
  step: Step,
): LiveRow | undefined {
  const { table, id } = rowAt(parent, step);
  rows.remember(table, id, undefined);
  return rows.peek<LiveRow>(table, id);
}

export async function loadForImport(
  view: View,
  lines: readonly { steps: Step[]; kept: Kept; revision?: number }[],
): Promise<void> {
  await loadSteps(
    view,
    lines.map(({ steps }) => steps),
  );
  const needs = lines.flatMap(({ steps, kept: { uid }, revision }) => {
    const node = nodeAt(view, steps);
    if (revision === undefined) return uid && !node ? { table: JOBS, id: uid } : [];
    const { revisions } = node?.resource ?? {};
    return node && revisions
      ? { table: tableOf(revisions), id: revisionKey(node.row.uid, revision) }
      : [];
  });
  await view.prefetch(needs);
}

/** Its job would erase whatever is put under that `uid`. */
export const isBeingErased = ({ rows }: View, uid: string | undefined): boolean =>
  uid !== undefined && rows.peek(JOBS, uid) !== undefined;

export function lacksRevision({ rows }: View, node: Node | undefined, version: number): boolean {
  const revisions = node?.resource.revisions;
  if (!revisions || node.row._unrevised || version >= node.row._version) return false;
  return rows.peek(tableOf(revisions), revisionKey(node.row.uid, version)) === undefined;
}

/** Of the live rows and the deletions, a page at a time. */
export async function* storedUids(
  store: StoreFront,
  { live, deleted }: Resource,
): AsyncGenerator<string[]> {
  const options = { sort: { _id: 1 }, projection: { uid: 1 }, limit: UIDS_AT_ONCE };
  for (const collection of [live, deleted ?? []].flat()) {
    for (let after: string | undefined = ""; after !== undefined; ) {
      const query: Document = { _id: { $gt: after } };
      const page = await store.scan(stepBudget(), ({ rows }) =>
        rows.find<LiveRow>(tableOf(collection), query, options),
      );
      yield page.map(({ uid }) => uid);
      after = page[UIDS_AT_ONCE - 1]?._id;
    }
  }
}
