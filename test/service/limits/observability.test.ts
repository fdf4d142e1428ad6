import { describe, expect, test } from "vitest";
import { newIssuer } from "../../support/issuer.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { sceneOn } from "../../support/scene.js";
import { servedForFile, servedForTest } from "../../support/served.js";
import { DAY, eventually, HOUR } from "../../support/time.js";

const issuer = await newIssuer();
const server = await servedForFile({ ...issuer.settings, logLevel: "debug" });
const alice = await issuer.as("alice");

const TRACE = "0af7651916cd43dd8448eb211c80319c";
const traceparent = `00-${TRACE}-b7ad6b7169203331-01`;
const PUBLISHERS = 'type="bookstore.example.com/publisher"';

/** A sample of `/metrics`, by its name and labels; 0 until it first appears. */
async function metric(sample: string, of = server) {
  const lines = (await of.send("/metrics")).text.split("\n");
  return Number(lines.find((line) => line.startsWith(`bookstore_${sample} `))?.split(" ")[1] ?? 0);
}

describe.each(TRANSPORTS)("%s", (transport) => {
  const call = (name: string, request = {}, headers = {}) =>
    server[transport](name, request, { headers: { ...alice.headers, ...headers } });

  async function newPublisher() {
    const { path, uid } = (await call("CreatePublisher")).body;
    const audited = () => server.logs.filter((line) => line.msg === "audit" && line.path === path);
    return { path, uid, deleted: `deleted-${path}`, audited };
  }

  test("each delete, undelete and purge has one audit line", async () => {
    const { path, uid, deleted, audited } = await newPublisher();
    const steps = [
      ["delete", "DeletePublisher", path],
      ["undelete", "UndeleteDeletedPublisher", deleted],
      ["purge", "PurgePublisher", path],
    ];
    const expected = [];
    for (const [action, name, target] of steps) {
      const { headers } = await call(name, { path: target });
      expected.push({ action, uid, caller: "alice", request_id: headers["x-request-id"] });
    }
    expect(audited()).toMatchObject(expected);
  });

  test("a swap, a bulk undelete and the erasure of a deletion are audited too", async () => {
    const { path, deleted, audited } = await newPublisher();
    await call("DeletePublisher", { path });
    const filter = `original_path == "${path}"`;
    const operation = await call("BulkUndeleteDeletedPublishers", { filter });
    await call("WaitOperation", { path: operation.body.path });
    await call("DeletePublisher", { path });
    await call("ApplyPublisher", { path });
    await call("UndeleteDeletedPublisher", { path: deleted, force: true });
    await call("DeleteDeletedPublisher", { path: deleted });
    const actions = ["delete", "undelete", "delete", "delete", "undelete", "purge"];
    expect(audited()).toMatchObject(actions.map((action) => ({ action, caller: "alice" })));
  });

  test("a preview, a refusal and a replay are not audited", async () => {
    const { path, audited } = await newPublisher();
    await call("DeletePublisher", { path, validate_only: true });
    await call("DeletePublisher", { path }, { "if-match": '"stale"' });
    expect(audited()).toEqual([]);
    for (const _ of [1, 2]) await call("DeletePublisher", { path }, { "idempotency-key": path });
    expect(audited()).toHaveLength(1);
  });

  test("a request ID is the caller's if it is plain, and otherwise new", async () => {
    const get = (id) => call("GetStore", { path: "stores/absent" }, { "x-request-id": id });
    const echoed = await get("trace-7");
    expect(echoed.headers["x-request-id"]).toBe("trace-7");
    expect(echoed.body.instance).toContain("trace-7");
    const answers = [await get('a "b"'), await get("x".repeat(999)), await call("ListStores")];
    const ids = answers.map(({ headers }) => headers["x-request-id"]);
    expect(new Set(ids.filter((id) => /^[0-9a-f-]{36}$/.test(id))).size).toBe(3);
  });

  test("the trace ID of a traceparent is in the call's log and audit lines", async () => {
    const { path, deleted } = await newPublisher();
    async function linesOf(name, request, headers) {
      const id = (await call(name, request, headers)).headers["x-request-id"];
      const lines = server.logs.filter(({ request_id }) => request_id === id);
      return lines.map(({ msg, trace_id }) => `${msg} ${trace_id}`);
    }
    const traced = [`audit ${TRACE}`, `call ${TRACE}`];
    expect(await linesOf("DeletePublisher", { path }, { traceparent })).toEqual(traced);
    const filter = `original_path == "${path}"`;
    const restore = await linesOf("BulkUndeleteDeletedPublishers", { filter }, { traceparent });
    expect(restore).toEqual(traced);
    const refusal = await linesOf("UndeleteDeletedPublisher", { path: deleted }, { traceparent });
    expect(refusal).toEqual([`call ${TRACE}`]);
    const malformed = await linesOf("DeletePublisher", { path }, { traceparent: TRACE });
    expect(malformed).toEqual(["audit undefined", "call undefined"]);
  });

  test("calls are counted by method, transport and code, and timed", async () => {
    const timed = await metric('call_seconds_count{method="CreateIsbn"}');
    await call("CreateIsbn");
    await call("CreateIsbn", { isbn: { etag: "x".repeat(2 ** 20) } });
    await server[transport]("CreateIsbn");
    for (const code of ["OK", "RESOURCE_EXHAUSTED", "UNAUTHENTICATED"]) {
      const labels = `method="CreateIsbn",transport="${transport}",code="${code}"`;
      expect(await metric(`calls_total{${labels}}`)).toBe(1);
    }
    expect(await metric('call_seconds_count{method="CreateIsbn"}')).toBe(timed + 3);
  });
});

test("the metrics cover batches, retries, jobs, the database and calls in flight", async () => {
  await server.grpc("CreatePublisher", {}, alice);
  const { text, headers } = await server.send("/metrics");
  expect(headers["content-type"]).toMatch(/^text\/plain.*version=0.0.4/);
  expect(text).toContain("# TYPE bookstore_retries_total counter");
  expect(text).toMatch(/^bookstore_calls_in_flight 0$/m);
  expect(await metric('batch_size_sum{kind="write"}')).toBeGreaterThan(0);
  await eventually(async () => {
    expect((await server.send("/metrics")).text).toMatch(/_database_up 1$.*_job_backlog 0$/ms);
  });
});

test("audit lines and metrics count a resource and its direct live children", async () => {
  const own = await servedForTest();
  const { create, remove, lose } = sceneOn(own);
  const post = (path, body = {}) =>
    fetch(`${own.httpUrl}/${path}`, { method: "POST", body: JSON.stringify(body) });
  const book = { isbn: ["1"], price: 1, published: true, edition: 1 };
  async function plant(id) {
    await create(`publishers/${id}`);
    for (const name of "abcd") await create(`publishers/${id}/books/${name}`, book);
    // Neither a grandchild nor a child in the trash is counted.
    await create(`publishers/${id}/books/a/editions/first`, { display_name: "First" });
    await remove(`publishers/${id}/books/d`);
    return `publishers/${id}`;
  }
  const both = (name, labels) =>
    Promise.all(
      ["resources", "children"].map((what) => metric(`${name.replace("*", what)}{${labels}}`, own)),
    );
  const expiring = () => both("trash_expiring_*", PUBLISHERS);

  const path = await plant("acme");
  await remove(`${path}?force=true`);
  await post(`deleted-${path}:undelete`);
  await remove(`${path}?force=true`);
  await post(`${await plant("live")}:purge`, { force: true });
  await remove(`${await plant("deleted")}?force=true`);
  await post("publishers/deleted:purge");
  await lose("publishers/empty");
  own.advanceClock(29 * DAY - HOUR);
  expect(await expiring()).toEqual([0, 0]);
  own.advanceClock(2 * HOUR);
  await eventually(async () => expect(await expiring()).toEqual([2, 3]));
  own.advanceClock(DAY - 1.5 * HOUR);
  const jobs = own.db.collection("engine.jobs");
  const { uid } = await own.db.collection("deleted_publishers").findOne({ _key: "empty" });
  await eventually(async () => expect(await jobs.countDocuments({ _id: uid })).toBe(1));
  // As the TTL index may, before the job runs.
  await own.db.collection("deleted_publishers").deleteOne({ _key: "acme" });
  own.advanceClock(HOUR);

  const totals = { delete: [4, 9], undelete: [1, 3], purge: [2, 6], expire: [2, 3] };
  await eventually(async () => {
    for (const [action, counts] of Object.entries(totals)) {
      expect(await both("trash_*_total", `action="${action}",${PUBLISHERS}`)).toEqual(counts);
    }
    expect(await expiring()).toEqual([0, 0]);
  });
  const resource_type = "bookstore.example.com/publisher";
  expect(own.logs.filter((line) => line.path === path)).toMatchObject(
    ["delete", "undelete", "delete", "expire"].map((action) => ({
      action,
      resource_type,
      child_count: 3,
    })),
  );
});
