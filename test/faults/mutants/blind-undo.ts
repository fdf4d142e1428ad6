import { Others } from "../../../src/store/history/others.js";
import { patch } from "./patch.js";

/** The product, in which an undo does not look at what others have done since. */

patch(Others.prototype, "after", () => []);

await import("../product/server.js");
