/** The `bookstore` command, in which erase and purge remove a deletion only after their commit. */

import { trashTableOf } from "../../../src/store/rows/layout.js";
import { Transaction } from "../../../src/store/rows/transaction.js";
import { afterCommit } from "./after-commit.js";
import { patch } from "./patch.js";

patch(Transaction.prototype, "eraseAnywhere", ({ rows }, _, resource, { _id }) => {
  afterCommit(rows.session, () => rows.database.table(trashTableOf(resource)).deleteOne({ _id }));
});

await import("../../../src/bookstore/cli.js");
