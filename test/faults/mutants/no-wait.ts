/** The `bookstore` command, which answers from a new primary while leases on the old one hold. */

import { Majority } from "../../../src/store/connection/majority.js";
import { patch } from "./patch.js";

patch(Majority.prototype, "outlastOldLeases", async () => {});

await import("../../../src/bookstore/cli.js");
