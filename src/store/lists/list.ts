/** One page of a List, as the messages that its caller sees. */

import type { Message } from "../../aep/fields.js";
import { Ancestors, addressOf } from "../rows/ancestors.js";
import type { DeletedRow, LiveRow, RevisionRow } from "../rows/layout.js";
import { presentDeleted, presentLive, presentRevision } from "../rows/present.js";
import type { View } from "../rows/view.js";
import { readAcross } from "./across.js";
import { isAcross, type ListScope, sourceOf } from "./list-source.js";
import { mapPage, type Page, type PageRequest, readPage } from "./page.js";

type Listed = LiveRow | RevisionRow;

export async function listPage(
  view: View,
  scope: ListScope,
  request: PageRequest,
  showLive = presentLive,
): Promise<Page<Message>> {
  const { collection, parentIds, anchor } = scope;
  const { role, resource } = collection;
  const source = await sourceOf(view, scope, request.filter);
  const ancestors = new Ancestors(view, "live");
  const read = <R extends Listed>() =>
    isAcross(scope)
      ? readAcross<R>(view, scope, source, request, ancestors)
      : readPage<R>(view.rows, source, request);
  function parentIdsOf(row: Listed): readonly string[] {
    const parent = ancestors.parentOf(row);
    return parent ? addressOf(parent).ids : parentIds;
  }
  const addressIn = (row: LiveRow) => ({ resource, ids: [...parentIdsOf(row), row._name] });

  if (role === "live") {
    return mapPage(await read<LiveRow>(), (row) => showLive(addressIn(row), row));
  }
  if (role === "deleted") {
    const page = await read<DeletedRow>();
    const keys = page.rows.map((row) => row._key);
    const newest = await view.trash.newestIds(resource, keys);
    return mapPage(page, (row) =>
      presentDeleted(collection, addressIn(row), row, newest.has(row._id)),
    );
  }
  return mapPage(await read<RevisionRow>(), (row) => {
    const isLatest = row._version === (ancestors.parentOf(row) ?? anchor)?.row._version;
    return presentRevision({ resource, ids: parentIdsOf(row) }, row, isLatest);
  });
}
