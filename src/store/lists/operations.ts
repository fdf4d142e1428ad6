/** One page of a caller's operations. */

import { OPERATIONS } from "../rows/layout.js";
import type { Audience, OperationRow } from "../rows/operations.js";
import type { View } from "../rows/view.js";
import { type PageRequest, type RowPage, readPage } from "./page.js";

export function listOperations(
  { rows, now }: View,
  { owner, trash }: Audience,
  request: PageRequest,
): Promise<RowPage<OperationRow>> {
  const path = { $concat: ["operations/", "$_id"] };
  const source = {
    table: OPERATIONS,
    scope: { owner: { $eq: owner }, trash: { $in: [false, trash] }, expire_time: { $gt: now } },
    columns: { computed: { path, "error.instance": { $cond: ["$error", path, ""] } } },
    defaultOrder: ["create_time", "_id"].map((name) => ({ name, descending: true })),
  };
  return readPage(rows, source, request);
}
