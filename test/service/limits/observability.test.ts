import { describe, expect, test } from "vitest";
import { newIssuer } from "../../support/issuer.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";
import { eventually } from "../../support/time.js";

const issuer = await newIssuer();
const server = await servedForFile(issuer.settings);
const alice = await issuer.as("alice");

/** A sample of `/metrics`, by its name and labels; 0 until it first appears. */
async function metric(sample: string) {
  const lines = (await server.send("/metrics")).text.split("\n");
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
