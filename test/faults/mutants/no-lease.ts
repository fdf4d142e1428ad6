/** The `bookstore` command, with reads that trust a primary however long ago it had a majority. */

import { Majority } from "../../../src/store/connection/majority.js";
import { patch } from "./patch.js";

patch(Majority.prototype, "vouchesFor", () => true);

await import("../../../src/bookstore/cli.js");
