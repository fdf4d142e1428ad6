/** One page of a caller's operations. */

import { OPERATIONS } from "../rows/layout.js";
import type { Audience, OperationRow } from "../rows/operations.js";
import type { View } from "../rows/view.js";
import { type Page, type PageRequest, readPage } from "./page.js";
import { orderOf } from "./pipeline.js";

export function listOperations(
  { rows, now }: View,
  { owner, trash }: Audience,
  request: PageRequest,
): Promise<Page<OperationRow>> {
  const path = { $concat: ["operations/", "$_id"] };
  const source = {
    table: OPERATIONS,
    scope: { owner: { $eq: owner }, trash: { $in: [false, trash] }, expire_time: { $gt: now } },
    columns: { computed: { path, "error.instance": { $cond: ["$error", path, ""] } } },
    defaultOrder: orderOf({ create_time: -1, _id: -1 }),
  };
  return readPage(rows, source, request);
}
