/**
 * The `bookstore` command, with writes that neither claim their ancestors nor count themselves in
 * their parent. Delete looks for children with a query instead, so only a race can tell. That
 * query cannot see the rest of its batch: run this with `--max-batch 1`.
 */

import { tableOf } from "../../../src/store/rows/layout.js";
import { Transaction } from "../../../src/store/rows/transaction.js";
import type { Place } from "../../../src/store/rows/view.js";
import { patch } from "./patch.js";

for (const name of ["claim", "setLive"]) {
  patch<Transaction, [Place, unknown], void>(Transaction.prototype, name, (_, write, place, row) =>
    write({ ...place, parent: undefined }, row),
  );
}

patch<Transaction, [unknown], Promise<Place>>(
  Transaction.prototype,
  "locate",
  async ({ rows }, locate, address) => {
    const place = await locate(address);
    const [child] = place.resource.children;
    if (!place.row || !child) return place;
    const children = await rows.find(tableOf(child.live), { _parent: place.row.uid });
    return { ...place, row: { ...place.row, _children: children.length } };
  },
);

await import("../../../src/bookstore/cli.js");
