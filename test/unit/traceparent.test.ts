import { expect, test } from "vitest";
import { traceIdFrom } from "../../src/call/traceparent.js";

const TRACE = "0af7651916cd43dd8448eb211c80319c";
const SPAN = "b7ad6b7169203331";

test.each([
  ["a sampled trace", `00-${TRACE}-${SPAN}-01`],
  ["one that is not sampled", `00-${TRACE}-${SPAN}-00`],
  ["a later version with more fields", `01-${TRACE}-${SPAN}-01-more`],
])("traceparent: reads %s", (_, header) => {
  expect(traceIdFrom(header)).toBe(TRACE);
});

test.each([
  ["the version ff", `ff-${TRACE}-${SPAN}-01`],
  ["more fields in version 00", `00-${TRACE}-${SPAN}-01-more`],
  ["a trace ID of zeros", `00-${"0".repeat(32)}-${SPAN}-01`],
  ["a parent ID of zeros", `00-${TRACE}-${"0".repeat(16)}-01`],
  ["upper case", `00-${TRACE.toUpperCase()}-${SPAN}-01`],
  ["long flags", `01-${TRACE}-${SPAN}-011`],
  ["two headers", `00-${TRACE}-${SPAN}-01, 00-${TRACE}-${SPAN}-01`],
])("traceparent: ignores %s", (_, header) => {
  expect(traceIdFrom(header)).toBeUndefined();
});
