/**
 * The `bookstore` command, which looks a `deletion_id` up once for a call, and not again when the
 * call's transaction has met a conflict.
 */

import { Lookup } from "../../../src/call/lookup.js";
import { patch } from "./patch.js";

// A call parses its address once, so that object stands for the call.
const addresses = new WeakMap();
const found = new WeakMap();

patch(Lookup.prototype, "place", async (_, locate, address) => {
  const place = await locate(address);
  addresses.set(place, address);
  return place;
});

patch(Lookup.prototype, "deletion", async (_, find, place, deletionId) => {
  const address = addresses.get(place);
  if (!deletionId || !found.has(address)) found.set(address, await find(place, deletionId));
  return found.get(address);
});

await import("../../../src/bookstore/cli.js");
