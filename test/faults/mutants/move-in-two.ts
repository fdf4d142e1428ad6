/** The `bookstore` command, in which Move removes the item from its old store after the commit. */

import { tableOf } from "../../../src/store/rows/layout.js";
import { Transaction } from "../../../src/store/rows/transaction.js";
import { afterCommit } from "./after-commit.js";
import { patch } from "./patch.js";

patch(Transaction.prototype, "move", ({ rows }, move, from, to) => {
  const table = tableOf(from.resource.live);
  const moved = move(from, to);
  rows.put(table, from.row);
  afterCommit(rows.session, () => rows.database.table(table).deleteOne({ _id: from.key }));
  return moved;
});

await import("../../../src/bookstore/cli.js");
