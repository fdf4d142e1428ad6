import { describe, expect, test } from "vitest";
import { newId } from "../../support/driver/paths.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";
import { growPublisher, operator, pathsOf, settingsForFile, sure, tenants } from "./scene.js";

const settings = settingsForFile();
const server = await servedForFile(settings);
const asOperator = sure(server.grpc, operator);
await growPublisher(server, "neighbour");

describe.concurrent.each(TRANSPORTS)("%s", (transport) => {
  async function newTenant() {
    const id = newId();
    const root = await growPublisher(server, id);
    const token = await tenants.of(id);
    const tries = (name, request, headers) =>
      server[transport](name, request, { headers: { ...token.headers, ...headers } });
    return { id, root, tries, call: sure(server[transport], token) };
  }

  test("a tenant lists its own, at the top and across parents", async () => {
    const { root, call } = await newTenant();
    const listed = async (name, parent) => pathsOf(await call(name, parent && { parent }));
    expect(await listed("ListPublishers")).toEqual([root]);
    expect(await listed("ListPublisherRevisions", "publishers/-")).toEqual([`${root}/revisions/1`]);
    expect(await listed("ListBooks", "publishers/-")).toEqual([`${root}/books/emma`]);
    expect(await listed("ListDeletedBooks", "publishers/-")).toEqual([
      `${root}/deleted-books/gone`,
    ]);
    for (const parent of ["publishers/-/books/-", "publishers/-/books/emma", `${root}/books/-`]) {
      const emma = `${root}/books/emma`;
      expect(await listed("ListBookEditions", parent)).toEqual([`${emma}/editions/first`]);
      expect(await listed("ListBookRevisions", parent)).toEqual([`${emma}/revisions/1`]);
      expect(await listed("ListDeletedBookEditions", parent)).toEqual([
        `${emma}/deleted-editions/binned`,
      ]);
    }
    for (const filter of ['path == "publishers/neighbour"', 'description != "plain"']) {
      expect(pathsOf(await call("ListPublishers", { filter }))).toEqual([]);
    }
    const ordered = { filter: "true", order_by: "-update_time" };
    expect(pathsOf(await call("ListPublishers", ordered))).toEqual([root]);
  });

  test("its trash has its own deletions, whatever the filter says", async () => {
    const { root, call } = await newTenant();
    const own = ["emma/editions/binned", "gone", "gone/editions/binned"].map(
      (rest) => `${root}/books/${rest}`,
    );
    const MATCHES = {
      "": own,
      'original_path.startsWith("publishers/")': own,
      [`original_path.startsWith("${root.slice(0, -1)}")`]: own,
      [`original_path.startsWith("${root}/books/g")`]: own.slice(1),
      [`original_path == "${own[2]}"`]: own.slice(2),
      '!original_path.startsWith("publishers/neighbour")': own,
      'original_path.startsWith("publishers/neighbour/")': [],
      'original_path.contains("binned") || original_path.contains("neighbour")': [own[0], own[2]],
    };
    for (const [filter, paths] of Object.entries(MATCHES)) {
      expect(pathsOf(await call("ListTrash", { filter }), "original_path"), filter).toEqual(paths);
      expect((await call("SummarizeTrash", { filter })).total_count, filter).toBe(paths.length);
    }
    const { tenant, resource_types } = await call("DescribeTrash", {});
    expect(tenant).toBe(root);
    expect(resource_types.map(({ singular }) => singular)).toEqual(["book", "book-edition"]);
    expect((await call("EraseTrash", { filter: "true" })).response.erased_count).toBe(3);
    const started = await call("RestoreTrash", { filter: "true" });
    expect((await call("WaitOperation", { path: started.path })).response.restored_count).toBe(3);
  });

  test("it reads and updates its root, which only an operator creates or removes", async () => {
    const { id, root, call, tries } = await newTenant();
    const publisher = { description: "Changed" };
    await call("UpdatePublisher", { path: root, publisher });
    await call("RollbackPublisher", { path: `${root}/revisions/1` });
    await call("ApplyPublisher", { path: root, publisher });
    expect(await call("GetPublisher", { path: root })).toMatchObject(publisher);
    const deleted = `deleted-publishers/${id}`;
    const forbidden = [
      ["CreatePublisher", { id }],
      ["DeletePublisher", { path: root, force: true }],
      ["PurgePublisher", { path: root, force: true }],
      ["GetDeletedPublisher", { path: deleted }],
      ["UndeleteDeletedPublisher", { path: deleted }],
      ["DeleteDeletedPublisher", { path: deleted }],
      ["BulkUndeleteDeletedPublishers", { filter: "true" }],
    ];
    async function expectRefused(calls) {
      for (const [name, request] of calls) {
        expect((await tries(name, request)).reason, name).toBe("OUTSIDE_TENANT");
      }
    }
    await expectRefused(forbidden);
    await asOperator("DeletePublisher", { path: root, force: true });
    await expectRefused([...forbidden, ["ApplyPublisher", { path: root, publisher }]]);
  });

  test("nothing shows of the customer who had its ID before", async () => {
    const { id, root, call, tries } = await newTenant();
    const create = (title) =>
      tries("CreateBook", { parent: root, book: { title } }, { "idempotency-key": "one" });
    const former = (await create("Former")).body;
    expect((await create("Former")).body).toEqual(former);
    const archived = await call("ArchiveBook", { path: former.path });
    const [entry] = (await call("ListTrash", {})).results;
    await asOperator("DeletePublisher", { path: root, force: true });

    async function expectNoTrace() {
      for (const name of ["ListTrash", "ListDeletedPublishers"]) {
        expect((await call(name, {})).results).toEqual([]);
      }
      expect((await call("SummarizeTrash", {})).total_count).toBe(0);
      expect((await call("ListOperations", {})).operations).toEqual([]);
      expect((await call("InspectPublisher", { path: root })).deleted_paths).toEqual([]);
      const gone = await call("InspectBook", { path: `${root}/books/gone` });
      expect(gone).toEqual({ state: "ABSENT", deleted_paths: [] });
      for (const [name, path] of [
        ["GetBook", `${root}/books/emma`],
        ["GetDeletedBook", `${root}/deleted-books/gone`],
        ["GetTrashEntry", entry.path],
        ["GetOperation", archived.path],
      ]) {
        expect((await tries(name, { path })).reason, name).toBe("RESOURCE_NOT_FOUND");
      }
    }
    await expectNoTrace();
    expect((await call("ListPublishers", {})).results).toEqual([]);
    expect((await tries("GetPublisher", { path: root })).reason).toBe("RESOURCE_NOT_FOUND");
    expect((await tries("RestoreTrash", { filter: "true" })).reason).toBe("RESOURCE_NOT_FOUND");
    expect((await create("Former")).reason).toBe("RESOURCE_NOT_FOUND");

    await asOperator("CreatePublisher", { id });
    await expectNoTrace();
    const later = (await create("Later")).body;
    expect(later.title).toBe("Later");
    expect((await create("Later")).body).toEqual(later);

    await asOperator("UndeleteDeletedPublisher", { path: `deleted-publishers/${id}`, force: true });
    expect((await call("SummarizeTrash", {})).total_count).toBe(3);
    expect((await call("GetOperation", { path: archived.path })).done).toBe(true);
  });

  test("one subject in two tenants shares no operation, key or page token", async () => {
    const [one, other] = await Promise.all([newTenant(), newTenant()]);
    const key = { "idempotency-key": "shared" };
    const restore = ({ tries }) => tries("RestoreTrash", { filter: 'deleter == "nobody"' }, key);
    const { path } = (await restore(one)).body;
    expect((await restore(other)).body.path).not.toBe(path);
    expect((await restore(one)).body.path).toBe(path);
    for (const name of ["GetOperation", "WaitOperation", "CancelOperation"]) {
      expect((await other.tries(name, { path })).code).toBe("NOT_FOUND");
      expect((await server[transport](name, { path }, operator)).code).toBe("NOT_FOUND");
    }
    const { operations } = await one.call("ListOperations", {});
    expect(operations).toMatchObject([{ path }]);

    const page_token = (await one.call("ListTrash", { max_page_size: 1 })).next_page_token;
    expect((await one.call("ListTrash", { page_token })).results).toHaveLength(2);
    expect((await other.tries("ListTrash", { page_token })).reason).toBe("INVALID_PAGE_TOKEN");
  });

  test("an ID that starts with its own is another tenant", async () => {
    const { id, root, call, tries } = await newTenant();
    await growPublisher(server, `${id}-2`);
    const path = `${root}-2/books/emma`;
    expect((await tries("GetBook", { path })).reason).toBe("OUTSIDE_TENANT");
    const filter = `original_path.startsWith("${root}")`;
    expect((await call("SummarizeTrash", { filter })).total_count).toBe(3);
    expect((await asOperator("SummarizeTrash", { filter })).total_count).toBe(6);
  });

  test.each([
    ["missing", undefined],
    ["empty", ""],
    ["the wildcard", "-"],
    ["a path", "neighbour/books/emma"],
    ["in capitals", "Neighbour"],
    ["two lines", "neighbour\n"],
    ["a number", 7],
    ["two IDs", ["neighbour", "other"]],
    ["no ID", []],
    ["a list in a list", [["neighbour"]]],
    ["an object", { id: "neighbour" }],
  ])("a token whose claim is %s is refused", async (_, org) => {
    const { code, reason, body } = await server[transport]("ListTrash", {}, await tenants.of(org));
    expect([code, reason]).toEqual(["PERMISSION_DENIED", "NO_TENANT"]);
    expect(body.detail).toContain("its org claim");
  });

  test("a list of one ID is that ID", async () => {
    const call = sure(server[transport], await tenants.of(["neighbour"]));
    expect((await call("DescribeTrash", {})).tenant).toBe("publishers/neighbour");
  });
});
