/** Failures whose window is too narrow for a fault to hit at will. */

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
