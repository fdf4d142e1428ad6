/** The `bookstore` command, with each read and write of a batch left to stand alone. */

import { ClientSession } from "mongodb";
import { patch } from "./patch.js";

patch(ClientSession.prototype, "startTransaction", () => {});
patch(ClientSession.prototype, "commitTransaction", async () => {});

await import("../../../src/bookstore/cli.js");
