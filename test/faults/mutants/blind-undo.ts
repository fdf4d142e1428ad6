/** The product, in which an undo does not look at what others have done since. */

import { Others } from "../../../src/store/history/others.js";
import { patch } from "./patch.js";

patch(Others.prototype, "after", () => []);

await import("../product/server.js");
