/** One page of a List, as the messages that its caller sees. */

import type { Message } from "../../aep/fields.js";
import type { DeletedRow, LiveRow, RevisionRow } from "../rows/layout.js";
import { presentDeleted, presentLive, presentRevision } from "../rows/present.js";
import type { View } from "../rows/view.js";
import {
  addressOf,
  type ListScope,
  parentIdsOf,
  parentVersionOf,
  sourceOf,
} from "./list-source.js";
import { type PageRequest, readPage } from "./page.js";

export interface Page {
  messages: Message[];
  hasMore: boolean;
  /** Where to resume so that the next page starts after this message. */
  positionOf(index: number): Uint8Array;
}

export async function listPage(view: View, scope: ListScope, request: PageRequest): Promise<Page> {
  const source = await sourceOf(view, scope, request.filter);
  const { role, resource } = scope.collection;
  if (role === "deleted") {
    const { rows, ...page } = await readPage<DeletedRow>(view.rows, source, request);
    const newest = await view.trash.newestIds(
      resource,
      rows.map((row) => row._key),
    );
    const present = (row: DeletedRow) =>
      presentDeleted(scope.collection, addressOf(scope, row), row, newest.has(row._id));
    return { ...page, messages: rows.map(present) };
  }
  if (role === "live") {
    const { rows, ...page } = await readPage<LiveRow>(view.rows, source, request);
    return { ...page, messages: rows.map((row) => presentLive(addressOf(scope, row), row)) };
  }
  const { rows, ...page } = await readPage<RevisionRow>(view.rows, source, request);
  const messages = rows.map((row) => {
    const isLatest = row._version === parentVersionOf(scope, row);
    return presentRevision({ resource, ids: parentIdsOf(scope, row) }, row, isLatest);
  });
  return { ...page, messages };
}
