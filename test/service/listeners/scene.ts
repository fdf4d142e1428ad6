/** A server whose listener `ear` keeps what it hears, and does whatever a test asks first. */

import { expect } from "vitest";
import { eventually } from "../../support/time.js";

export function newEar() {
  const ear = {
    heard: [],
    before: (_change) => {},
    listeners: {
      async ear(change) {
        await ear.before(change);
        ear.heard.push(change);
      },
    },
    /** Such as `CREATE publishers/a`, without repeats. */
    lines: (prefix = "") =>
      [...new Map(ear.heard.map((one) => [one.path, one])).values()]
        .filter(({ resourcePath }) => resourcePath.startsWith(prefix))
        .map(({ kind, resourcePath }) => `${kind} ${resourcePath}`),
    hears: (lines, prefix?) => eventually(() => expect(ear.lines(prefix)).toEqual(lines)),
  };
  return ear;
}

export function withResolvers() {
  const held = {};
  held.promise = new Promise((resolve) => {
    held.resolve = resolve;
  });
  return held;
}

export const expectNoDeliveries = (db) =>
  eventually(async () => expect(await db.collection("engine.deliveries").countDocuments()).toBe(0));
