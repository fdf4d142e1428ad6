/** What becomes of each deletion in a restore: done in a transaction, or foreseen without one. */

import type { ApiError } from "../../aep/api-error.js";
import type { Resource } from "../../model/resources.js";
import {
  addressOf,
  isDeleted,
  isLive,
  lineageOf,
  type Need,
  type Place,
  type TreeNode,
  trash,
  type View,
} from "../../store/index.js";
import type { Writer } from "../../write/writer.js";
import { type Candidate, refusalOf } from "../sweep/refusals.js";

export interface Policy {
  onConflict: "skip" | "swap" | "rename";
  /** Names the restore, in the rows that it renames. */
  id: string;
  /** The key of the last match before these. */
  lastKey: string | undefined;
}

export type Fate = { entry: trash.Entry; refusal?: ApiError } & (
  | { kind: "restored" | "swapped" | "conflict" | "superseded" }
  | { kind: "renamed"; id: string }
  | { kind: "blocked"; by: trash.Entry | undefined }
);

const MAX_ID_LENGTH = 63;

function spareId(id: string, attempt: number): string {
  const suffix = attempt === 1 ? "-restored" : `-restored-${attempt}`;
  return id.slice(0, MAX_ID_LENGTH - suffix.length) + suffix;
}

const IF_IN_USE = { skip: "conflict", swap: "swapped", rename: "renamed" } as const;

/** For an entry that is not blocked. They are in key order, and those of one key newest first. */
function kindOf(entries: trash.Entry[], index: number, policy: Policy, isIdInUse: boolean) {
  const keyBefore = entries[index - 1]?.row._key ?? policy.lastKey;
  if (entries[index]?.row._key === keyBefore) return "superseded";
  return isIdInUse ? IF_IN_USE[policy.onConflict] : "restored";
}

export const needsOf = (entries: trash.Entry[]): Need[] =>
  entries
    .filter((entry) => trash.deletedAncestorsOf(entry).length === 0)
    .flatMap((entry) => [{ address: addressOf(entry), trash: "never" }, trash.deletionNeed(entry)]);

/** Their parents have had their turn. One that someone else has restored or erased has no fate. */
export async function restoreAll(
  writer: Writer,
  entries: Candidate<trash.Entry>[],
  policy: Policy,
): Promise<Fate[]> {
  const { transaction } = writer;

  async function restore(entry: Candidate<trash.Entry>, index: number): Promise<Fate | undefined> {
    const by = trash.deletedAncestorsOf(entry).at(-1);
    if (by) return { entry, kind: "blocked", by };
    const deletion = await transaction.trash.byId(entry.resource, entry.row._id);
    if (!deletion) return undefined;
    const place = await transaction.locate(addressOf(entry));
    // Since the scan, an ancestor may have been deleted, or replaced by one with the same ID.
    if (place.resource !== entry.resource || place.key !== deletion._key) {
      return { entry, kind: "blocked", by: undefined };
    }
    const kind = kindOf(entries, index, policy, isLive(place));
    if (kind === "superseded" || kind === "conflict") return { entry, kind };
    const to = kind === "renamed" ? await sparePlace(transaction, place) : place;
    const refusal = await refusalOf(writer, entry, async () => {
      if (isLive(to)) await writer.delete(to, true);
      const renamedBy = kind === "renamed" ? policy.id : undefined;
      await writer.undelete(place, deletion, { ...to, row: undefined }, renamedBy);
    });
    if (refusal) return { entry, kind: "conflict", refusal };
    return kind === "renamed" ? { entry, kind, id: to.ids.at(-1) ?? "" } : { entry, kind };
  }

  await transaction.prefetch(entries.flatMap((entry) => trash.uniqueNeeds(transaction, entry)));
  const fates: Fate[] = [];
  for (const [index, entry] of entries.entries()) {
    const fate = await restore(entry, index);
    if (fate) fates.push(fate);
  }
  return fates;
}

/** Such an ID is left free, since this very restore may be about to bring its owner back. */
const isDeletedId = async (view: View, resource: Resource, key: string): Promise<boolean> =>
  (await view.trash.newest(resource, key, 1)).length > 0;

async function sparePlace(view: View, { resource, ids }: Place): Promise<Place> {
  for (let attempt = 1; ; attempt++) {
    const place = await view.locate({
      resource,
      ids: ids.with(-1, spareId(ids.at(-1) ?? "", attempt)),
    });
    if (!place.row && !(await isDeletedId(view, resource, place.key))) return place;
  }
}

/** The same fates, though no parent has come back. Only `named` of the renamed get their ID. */
export async function foreseeAll(
  selection: trash.Selection,
  entries: trash.Entry[],
  policy: Policy,
  named: number,
): Promise<Fate[]> {
  const { view } = selection;
  const [first] = entries;
  if (!first) return [];
  const staying = await ancestorsLeftInTrash(selection, entries, policy);
  const inUse = await trash.keysInUse(view, first.resource, entries.map(trash.liveKeyOf));
  const given = new Set<string>();

  async function foresee(entry: trash.Entry, index: number): Promise<Fate> {
    const blocker = lineageOf(entry.parent).findLast((node) => staying.has(node.row.uid));
    if (blocker) return { entry, kind: "blocked", by: isDeleted(blocker) ? blocker : undefined };
    const kind = kindOf(entries, index, policy, inUse.has(entry.row._key));
    if (kind !== "renamed") return { entry, kind };
    return { entry, kind, id: given.size < named ? await foreseeId(view, entry, given) : "" };
  }

  const fates: Fate[] = [];
  for (const [index, entry] of entries.entries()) fates.push(await foresee(entry, index));
  return fates;
}

async function foreseeId(
  view: View,
  { resource, row }: trash.Entry,
  given: Set<string>,
): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    const id = spareId(row._name, attempt);
    const key = row._key.slice(0, -row._name.length) + id;
    if (given.has(key) || (await trash.keysInUse(view, resource, [key])).size > 0) continue;
    if (await isDeletedId(view, resource, key)) continue;
    given.add(key);
    return id;
  }
}

/** The `uid`s of the ancestors that would be in the trash when the turn of these entries came. */
async function ancestorsLeftInTrash(
  selection: trash.Selection,
  entries: trash.Entry[],
  { onConflict }: Policy,
): Promise<Set<string>> {
  const staying = new Set<string>();
  const ancestors = [...new Set(entries.flatMap(({ parent }) => lineageOf(parent)))];
  for (const resource of entries[0]?.resource.parent?.lineage ?? []) {
    const nodes = ancestors.filter(
      (node) => node.resource === resource && (isDeleted(node) || onConflict === "swap"),
    );
    const keys = nodes.map(trash.liveKeyOf);
    const returning = await trash.newestMatches(selection, resource, keys);
    const skippable = onConflict === "skip" ? keys : [];
    const inUse = await trash.keysInUse(selection.view, resource, skippable);
    function staysInTrash(node: TreeNode): boolean {
      const key = trash.liveKeyOf(node);
      const isBlocked = lineageOf(node.parent).some(({ row }) => staying.has(row.uid));
      if (!isDeleted(node)) return !isBlocked && returning.has(key);
      return isBlocked || returning.get(key) !== node.row._id || inUse.has(key);
    }
    for (const node of nodes.filter(staysInTrash)) staying.add(node.row.uid);
  }
  return staying;
}
