/** The product, in which a change is recorded a moment after its commit. */

import { CHANGES } from "../../../src/store/rows/layout.js";
import { putLater } from "./put-later.js";

putLater(CHANGES, (rows, row) => rows.database.table(CHANGES).insertOne(row));

await import("../product/server.js");
