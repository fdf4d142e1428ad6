/** What the Trash and History services say alike. */

import type { Message } from "../aep/fields.js";
import type { Resource } from "../model/resources.js";

const MAX_NAMES = 100;

export const mostFrequent = (counts: Map<string, number>): [string, number][] =>
  [...counts]
    .sort(([name, count], [other, otherCount]) => otherCount - count || (name < other ? -1 : 1))
    .slice(0, MAX_NAMES);

export const durationOf = (ms: number): Message => ({
  seconds: BigInt(Math.floor(ms / 1000)),
  nanos: (ms % 1000) * 1e6,
});

export const describeType = ({ live: { typeName, singular, plural, pattern } }: Resource) => ({
  resourceType: typeName,
  singular,
  plural,
  pattern,
});
