/**
 * One page of a list across parents (AEP-159). Rows under a deleted ancestor are still in their
 * table, so the keys are read in order, in rounds, and kept if their ancestors are all live.
 */

import { WILDCARD } from "../../aep/paths.js";
import { ownerOf } from "../../model/resources.js";
import type { Ancestors } from "../rows/ancestors.js";
import { HAS_HAD_CHILDREN, type Row, revisionKey, type Stub, tableOf } from "../rows/layout.js";
import type { View } from "../rows/view.js";
import { isInScope, type ListScope } from "./list-source.js";
import { keysAt, type Page, type PageRequest, planOf, readPage } from "./page.js";
import { type Source, sortKeys, underAny } from "./pipeline.js";

type Key = Row & Pick<Stub, "_parent">;

const LARGEST_ROUND = 4000;
/** Enough rows to tell whether nearly all are hidden. */
const SAMPLE = 256;
const MOSTLY_HIDDEN = 20;
const MAX_EXCLUDED_PARENTS = 1000;
const FEW_PARENTS = 5000;
const FEW_ROWS = 20_000;

/** Afterwards `ancestors` has the parent of each row. */
export async function readAcross<R extends Key>(
  view: View,
  scope: ListScope,
  source: Source,
  request: PageRequest,
  ancestors: Ancestors,
): Promise<Page<R>> {
  const keys = await visibleKeys(view, scope, source, request, ancestors);
  const firstRevisions = source.firstRevisions && {
    ...source.firstRevisions,
    scope: { uid: { $in: keys.filter(isFirstRevision).map(({ _parent }) => _parent) } },
  };
  const ids = { _id: { $in: keys.map(({ _id }) => _id) } };
  const chosen = { ...source, scope: ids, isByKey: true, indexOn: undefined, firstRevisions };
  const whole = { ...request, filter: undefined, after: undefined, skip: 0 };
  const page = await readPage<R>(view.rows, chosen, whole);
  await ancestors.load(ownerOf(scope.collection), page.rows);
  return page;
}

const isFirstRevision = ({ _id, _parent = "" }: Key): boolean => _id === revisionKey(_parent, 1);

/** Those of the page, and of the row after it. */
async function visibleKeys(
  view: View,
  scope: ListScope,
  source: Source,
  { filter, orderBy, after, skip, size }: PageRequest,
  ancestors: Ancestors,
): Promise<Key[]> {
  const names = sortKeys(source, orderBy).map(({ name }) => name);
  const $project = Object.fromEntries([...names, "_parent"].map((name) => [name, 1]));
  const wanted = skip + size + 1;
  const hidden = new Set<string>();
  const found: Key[] = [];
  let seen = 0;
  let at = keysAt(after);
  // Nearly all the rows of the table may be those of other tenants.
  const own = scope.reach !== "everything" && (await fewVisibleParents(view, scope, FEW_ROWS));
  let parents: Source["parents"] = own ? { only: own } : undefined;
  for (let round = 0; ; round++) {
    const missing = wanted - seen;
    const asked = round === 1 ? Math.max(missing, SAMPLE) : missing * 4 ** Math.max(0, round - 2);
    const count = Math.min(asked, LARGEST_ROUND);
    const plan = await planOf(view.rows, { ...source, parents }, { filter, orderBy, at }, count);
    const stages = [...plan.pipeline, { $limit: count }, { $project }];
    const keys = await view.rows.aggregate<Key>(plan.table, stages, plan.hint);
    await ancestors.load(ownerOf(scope.collection), keys);
    for (const key of keys) {
      if (!isInScope(scope, ancestors.parentOf(key))) {
        remember(hidden, key._parent ?? "");
        continue;
      }
      seen++;
      if (seen > skip) found.push(key);
      if (found.length > size) return found;
    }
    if (keys.length < count) return found;
    at = names.map((name) => keys.at(-1)?.[name]);
    if (round === 0 || (parents && "only" in parents)) continue;
    // Going on reads about `rowsPerHit` keys for each row. Sorting all that is visible may be less.
    const rowsPerHit = count / (seen - (wanted - missing));
    const worthIt = Math.min(FEW_ROWS, rowsPerHit * (wanted - seen));
    const isSparse = round === 1 && rowsPerHit > MOSTLY_HIDDEN;
    const only = isSparse ? await fewVisibleParents(view, scope, worthIt) : undefined;
    parents = only ? { only } : { except: [...hidden] };
  }
}

function remember(hidden: Set<string>, uid: string): void {
  if (hidden.size === MAX_EXCLUDED_PARENTS) hidden.clear();
  hidden.add(uid);
}

/**
 * The `uid`s of the parents in scope, found from the top down, if they and their rows are few.
 * Sorting those rows then costs the same however many are hidden.
 */
export async function fewVisibleParents(
  { rows }: View,
  { collection, parentIds, anchor }: ListScope,
  maxRows: number,
): Promise<string[] | undefined> {
  const lineage = ownerOf(collection)?.lineage ?? [];
  let parents: Stub[] | undefined = anchor && [anchor.row];
  for (const [depth, resource] of [...lineage.entries()].slice(anchor?.ids.length ?? 0)) {
    const id = parentIds[depth];
    const ownsRevisions = resource === collection.resource;
    const $match = {
      ...(parents && underAny(parents.map(({ uid }) => uid))),
      ...(id !== WILDCARD && { _name: id }),
      ...(!ownsRevisions && HAS_HAD_CHILDREN),
    };
    const $project = { uid: 1, _children: 1, _version: 1 };
    const pipeline = [{ $match }, { $limit: FEW_PARENTS + 1 }, { $project }];
    parents = await rows.aggregate<Stub>(tableOf(resource.live), pipeline);
    if (parents.length > FEW_PARENTS) return undefined;
  }
  const weigh = (row: Stub): number =>
    collection.role === "revisions" ? row._version : (row._children ?? 0);
  const total = (parents ?? []).reduce((sum, row) => sum + weigh(row), 0);
  return total > maxRows ? undefined : parents?.map(({ uid }) => uid);
}
