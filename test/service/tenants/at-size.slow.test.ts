/** Work that outlasts its call, and a tenant too large for its parents to be named in a query. */

import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { MAX_PARENTS } from "../../../src/store/trash/descend.js";
import { servedForFile } from "../../support/served.js";
import { eventually } from "../../support/time.js";
import { growPublisher, operator, pathsOf, settingsForFile, sure, tenants } from "./scene.js";

const settings = settingsForFile();
const server = await servedForFile(settings);
const asOperator = sure(server.grpc, operator);
await growPublisher(server, "neighbour");
const theirs = { filter: 'original_path.startsWith("publishers/neighbour/")' };
const untouched = (await asOperator("ListTrash", theirs)).results;

async function newTenant(id) {
  return { root: await growPublisher(server, id), call: sure(server.grpc, await tenants.of(id)) };
}

test("the rest of a sweep stays inside the tenant, and is audited as its subject's", async () => {
  const { root, call } = await newTenant("sweeper");
  // The call deals with the books, and leaves their editions to a job.
  const started = await call("EraseTrash", { filter: "true", force: true });
  expect(started.done).toBe(false);
  expect((await call("WaitOperation", { path: started.path })).response.erased_count).toBe(3);
  expect((await asOperator("ListTrash", theirs)).results).toEqual(untouched);
  const last = { action: "purge", path: `${root}/books/emma/editions/binned`, caller: "admin" };
  await eventually(() => expect(server.logs).toContainEqual(expect.objectContaining(last)));
});

test("a sweep ends when its tenant's ID goes to another customer", async () => {
  const { root, call } = await newTenant("leaver");
  const [jobs, operations] = ["jobs", "operations"].map((name) =>
    server.db.collection(`engine.${name}`),
  );
  // A rule of MongoDB's own keeps the job from being leased until the ID has changed hands.
  const leases = (validator) => server.db.command({ collMod: "engine.jobs", validator });
  await leases({ $or: [{ kind: "erase" }, { leased: { $exists: false } }] });
  const { path } = await call("EraseTrash", { filter: "true", force: true });
  const _id = path.split("/")[1];
  // The last release takes only the kinds that it knows, and would not keep to the tenant.
  expect(await jobs.findOne({ _id })).toMatchObject({ kind: "sweep" });
  await asOperator("DeletePublisher", { path: root, force: true });
  await growPublisher(server, "leaver");
  await leases({});
  await eventually(async () =>
    expect(await operations.findOne({ _id })).toMatchObject({ done: true, error: { status: 404 } }),
  );
  expect((await call("SummarizeTrash", {})).total_count).toBe(3);
});

test("a tenant with more parents than a query can name gets the same answers", async () => {
  const { root, call } = await newTenant("large");
  const books = server.db.collection("books");
  const { uid } = await call("GetBook", { path: `${root}/books/emma` });
  const model = await books.findOne({ uid });
  const copies = Array.from({ length: MAX_PARENTS }, (_, n) => ({
    ...model,
    _id: `${model._parent}/b${n}`,
    _name: `b${n}`,
    _children: 0,
    uid: randomUUID(),
  }));
  await books.insertMany(copies);
  expect(pathsOf(await call("ListTrash", {}), "original_path")).toEqual(
    ["emma/editions/binned", "gone", "gone/editions/binned"].map((one) => `${root}/books/${one}`),
  );
  expect((await call("SummarizeTrash", {})).total_count).toBe(3);
  expect(pathsOf(await call("ListBookEditions", { parent: "publishers/-/books/-" }))).toEqual([
    `${root}/books/emma/editions/first`,
  ]);
  const { path } = await call("RestoreTrash", { filter: "true" });
  expect((await call("WaitOperation", { path })).response.restored_count).toBe(3);
  expect((await asOperator("ListTrash", theirs)).results).toEqual(untouched);
});
