/** The product, in which a write looks for a unique value's holder, and does not claim the value. */

import { ClaimingView } from "../../../src/store/rows/claims.js";
import { patch } from "./patch.js";

patch(ClaimingView.prototype, "claimUnique", ({ holders }, _, value, ownKey) =>
  holders.holderOf(value, ownKey),
);

await import("../product/server.js");
