/** The product, in which a transaction commits the first row that it updates, and then the others. */

import { RowCache } from "../../../src/store/rows/row-cache.js";
import { afterCommit } from "./after-commit.js";
import { patch } from "./patch.js";

patch(RowCache.prototype, "command", (rows, send, command) => {
  if (command.update !== "accounts") return send(command);
  const [first, ...others] = command.updates;
  if (others.length > 0)
    afterCommit(rows.session, () => rows.database.db.command({ ...command, updates: others }));
  return send({ ...command, updates: [first] });
});

await import("../product/server.js");
