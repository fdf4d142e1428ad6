/** The `bookstore` command, which takes its machine's time for the database's. */

import { DatabaseClock } from "../../../src/store/connection/clock.js";
import { patch } from "./patch.js";

patch(DatabaseClock.prototype, "observe", () => {});

await import("../../../src/bookstore/cli.js");
