/** The product, whose listener hears each change from memory, a moment after its commit. */

import { appendFile } from "node:fs/promises";
import { DELIVERIES } from "../../../src/store/rows/layout.js";
import { putLater } from "./put-later.js";

putLater(
  DELIVERIES,
  (_, { change }) =>
    change && appendFile(process.env.FAULT_HEARD, `history/${change._id} ${change.kind}\n`),
);

await import("../product/server.js");
