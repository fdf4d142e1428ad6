import { CHANGES } from "../../../src/store/rows/layout.js";
import { putLater } from "./put-later.js";

/** The product, in which a change is recorded a moment after its commit. */

putLater(CHANGES, (rows, row) => rows.database.table(CHANGES).insertOne(row));

await import("../product/server.js");
