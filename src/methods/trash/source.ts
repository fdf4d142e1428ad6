/** The trash as a sweep goes through it: parents first, and each table in the order of its keys. */

import type { Lookup } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import type { Collection } from "../../model/resources.js";
import { trash } from "../../store/index.js";
import type { Position, Progress, Task } from "../sweep/task.js";
import { CHUNK_BYTES } from "../sweep/task.js";
import { parseTrashFilter } from "./filter.js";

export type TrashTask<P extends Progress> = Task<P, trash.Selection, trash.Entry>;

/** A hook may take any time, so a chunk with one is small. */
const HOOKED_ROWS = 50;

/** With `onePerId` it passes over the older deletions of an ID without a word. */
export function trashSource<P extends Progress>(
  service: Service,
  onePerId = false,
): TrashTask<P>["source"] {
  const positionAfter = (row: trash.Entry["row"] | undefined): Position => ({
    after: row?._key,
    after_id: onePerId ? undefined : row?._id,
  });
  return {
    async count(selection, progress) {
      const count = onePerId ? trash.countKeys : trash.countEntries;
      const singulars: string[] = [];
      let total_count = 0;
      for (const resource of service.api.resources) {
        const matches = await count(selection, resource);
        if (matches > 0) singulars.push(resource.singular);
        total_count += matches;
      }
      const [resource = progress.resource, ...later] = singulars;
      return { ...progress, resource, later, total_count };
    },

    async nextChunk(selection, progress, size) {
      const { after, after_id, dry, later = [] } = progress;
      const isHooked = !dry && service.definition.rules?.[progress.resource]?.beforeWrite;
      const current = trashNamed(service, progress.resource).resource;
      const { entries, last } = await trash.nextChunk(selection, current, {
        after: after === undefined ? undefined : [after, ...(after_id ? [after_id] : [])],
        total: progress.total_count,
        size: isHooked ? Math.min(size, HOOKED_ROWS) : size,
        maxBytes: dry ? undefined : CHUNK_BYTES,
      });
      const items = entries.filter(
        ({ row }, index) => !onePerId || row._key !== entries[index - 1]?.row._key,
      );
      const [resource = progress.resource, ...rest] = later;
      const nextResource = last ? {} : { resource, later: rest, done: later.length === 0 };
      const end = { ...positionAfter(last), ...nextResource };
      if (!isHooked || items.length === 0) return [{ items, end }];
      return items.map((entry) => ({
        items: [entry],
        end: entry === items.at(-1) ? end : positionAfter(entry.row),
      }));
    },
  };
}

/** The protos may have changed since the progress was stored. */
export function trashNamed({ api }: Service, singular: string): Collection {
  const collection = api.resources.find((one) => one.singular === singular)?.deleted;
  if (!collection) throw new Error(`Cannot go on with a ${singular}: the API has no such trash`);
  return collection;
}

/** Without the deletions that were made after the sweep began. */
export const asAtStart = async (selection: trash.Selection, { as_of, deleted_by }: Progress) =>
  as_of ? trash.asOf(selection, as_of) : trash.deletedBy(selection, deleted_by);

export async function selectByFilter(
  { api }: Service,
  lookup: Lookup,
  progress: Progress,
  asBefore?: string,
): Promise<trash.Selection> {
  return asAtStart(await lookup.trash(parseTrashFilter(api, progress.filter), asBefore), progress);
}
