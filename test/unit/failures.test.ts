/** Failures whose window is too narrow for a fault to hit at will. */

import { MongoServerError } from "mongodb";
import { PoolClearedError, PoolClosedError } from "mongodb/lib/cmap/errors.js";
import { expect, test } from "vitest";
import { classify } from "../../src/store/connection/failures.js";

const pool = { address: "127.0.0.1:1" };

const failures = {
  "the pool is cleared": new PoolClearedError(pool),
  "the member leaves the replica set": new PoolClosedError(pool),
};

for (const [when, error] of Object.entries(failures)) {
  test(`a command that waits for a connection when ${when} is tried again`, () => {
    expect(classify(error)).toBe("interrupted");
  });
}

test.each([
  [133, "interrupted"],
  [250, "interrupted"],
  [272, "interrupted"],
  [13388, "interrupted"],
  [11602, "interrupted"],
  [112, "conflict"],
  [2, "unexpected"],
  [13, "unexpected"],
])("the code %d is %s, though a write error has no name or label", (code, kind) => {
  expect(classify(new MongoServerError({ code, errmsg: "" }))).toBe(kind);
});
