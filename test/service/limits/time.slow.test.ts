import { once } from "node:events";
import { request } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { holdStores } from "../../support/hold-stores.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile, servedForTest, untilInFlight } from "../../support/served.js";
import { eventually } from "../../support/time.js";
import { sendFrames } from "./frames.js";

const server = await servedForFile({ logLevel: "debug", defaultDeadline: "5m" });
const { mongodbUri } = server;
const hasty = await servedForFile({ mongodbUri, defaultDeadline: "1s" });

// 300 books of 4,000 ISBNs, each put to 200 tests that fail: minutes of work for MongoDB.
const parent = "publishers/slow";
const book = { isbn: Array(4000).fill("") };
await server.grpc("CreatePublisher", { id: "slow" });
await Promise.all(Array.from({ length: 300 }, () => server.grpc("CreateBook", { parent, book })));
const tests = Array.from({ length: 200 }, (_, index) => `size(i) == ${index + 1}`);
const SLOW = { parent, filter: `isbn.exists(i, ${tests.join("||")})` };

/** The slow lists that MongoDB is running for this file. */
const running = () =>
  server.db.client
    .db("admin")
    .aggregate([{ $currentOp: {} }, { $match: { ns: `${server.db.databaseName}.books` } }])
    .toArray();
const untilNoneRuns = () => eventually(async () => expect(await running()).toEqual([]));
/** A list first has a short turn, after which its query is sent anew. This waits for that one. */
const untilOneRuns = () =>
  eventually(async () =>
    expect((await running()).filter((query) => query.secs_running >= 1)).toHaveLength(1),
  );

/** Starts a slow list, and returns the function that cancels it. */
function startSlowList(call) {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  call("ListBooks", SLOW, { signal: controller.signal }).catch(() => {});
  return () => controller.abort();
}

describe.each(TRANSPORTS)("%s", (transport) => {
  test("a call with no deadline gets the default one, which ends its query", async () => {
    const answer = await hasty[transport]("ListBooks", SLOW);
    expect(answer).toMatchObject({ code: "DEADLINE_EXCEEDED", status: 504 });
    expect(answer.body.detail).toContain("1000 ms");
    await untilNoneRuns();
  });

  test("a slow list holds up nobody, and its query ends when it is cancelled", async () => {
    const call = server[transport];
    const cancel = startSlowList(call);
    await untilOneRuns();
    const { path } = (await call("CreateBook", { parent })).body;
    expect((await call("GetBook", { path })).code).toBe("OK");
    expect((await call("ListPublishers")).code).toBe("OK");
    expect(await running()).toHaveLength(1);
    cancel();
    await untilNoneRuns();
    await untilInFlight(server, 0);
    const ends = server.logs.filter((line) => line.transport === transport);
    expect(ends.filter(({ method }) => method === "ListBooks")).toMatchObject([
      { code: "CANCELLED" },
    ]);
  });

  test("a write that is held up delays no other, and is dropped when cancelled", async () => {
    const call = server[transport];
    const { path } = (await call("CreateStore", { store: { name: "before" } })).body;
    const release = await holdStores(mongodbUri);
    const controller = new AbortController();
    const { signal } = controller;
    call("UpdateStore", { path, store: { name: "after" } }, { signal }).catch(() => {});
    await untilInFlight(server, 1);
    expect((await call("CreateStore", { store: { name: "other" } })).code).toBe("OK");
    controller.abort();
    await untilInFlight(server, 0);
    // Writes take turns, so once this one is through, no attempt at the other is under way.
    await call("CreateIsbn");
    await release();
    const { body } = await call("UpdateStore", { path, store: { description: "later" } });
    expect(body).toMatchObject({ name: "before", description: "later" });
  });

  test("calls past the limit in flight are refused until one ends", async () => {
    const small = await servedForTest({ mongodbUri, maxCalls: 1, defaultDeadline: "5m" });
    const cancel = startSlowList(small[transport]);
    await untilOneRuns();
    const answers = [await small.grpc("ListStores"), await small.rest("ListStores")];
    for (const answer of answers) {
      expect(answer).toMatchObject({ code: "RESOURCE_EXHAUSTED", status: 429 });
      expect(answer.body.detail).toContain("limit of 1 ");
    }
    expect(answers[1].headers["retry-after"]).toMatch(/^\d+$/);
    expect((await small.send("/healthz")).status).toBe(200);
    cancel();
    await eventually(async () => expect((await small[transport]("ListStores")).code).toBe("OK"));
    await untilNoneRuns();
  });
});

test("a gRPC caller's own deadline replaces the default, and ends its query", async () => {
  const answer = hasty.grpc("ListBooks", SLOW, { timeoutMs: 2500 });
  expect((await answer).code).toBe("DEADLINE_EXCEEDED");
  expect((await answer).body.detail).not.toContain("1000 ms");
  await untilNoneRuns();
});

test("the deadline covers a gRPC message that never arrives whole", async () => {
  expect((await sendFrames(hasty, Buffer.alloc(2), false)).code).toBe("DEADLINE_EXCEEDED");
});

test("the deadline covers an HTTP body that never arrives whole", async () => {
  const stalled = request(`${hasty.httpUrl}/publishers`, { method: "POST" });
  onTestFinished(() => stalled.destroy());
  stalled.write("{");
  const [response] = await once(stalled, "response");
  expect(response.statusCode).toBe(504);
});

// MongoDB looks at deadlines between rows only, so the work for one row must stay small.
test.each(["isbn.exists(a, isbn.exists(b, a < b))", "author.exists(a, a.given_name in isbn)"])(
  "%s, which multiplies the lengths of a row's lists, is refused",
  async (filter) => {
    await server.grpc("ApplyPublisher", { path: "publishers/empty" });
    const answer = await server.grpc("ListBooks", { parent: "publishers/empty", filter });
    expect(answer.code).toBe("INVALID_ARGUMENT");
  },
);
