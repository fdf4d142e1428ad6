import { beforeAll, expect, test } from "vitest";
import { serveHttp } from "../support/http.js";
import { bookstore } from "../support/server.js";
import { BUILD_TIMEOUT_MS, goWorkspace, run } from "./go-tools.js";

const SERVICE = bookstore.service.fullName;
const METHODS = Object.values(bookstore.service.methods).map(({ name }) => name);

const go = await goWorkspace();
const http = serveHttp();
beforeAll(() => go.build("github.com/fullstorydev/grpcurl/cmd/grpcurl"), BUILD_TIMEOUT_MS);

/** It runs in a folder with no proto files, so all that it knows comes from reflection. */
async function grpcurl(flags: string[], ...words: string[]) {
  const args = ["-plaintext", ...flags, http.server.grpcAddress, ...words];
  return (await run(go.program("grpcurl"), args, { cwd: go.folder })).stdout;
}

const called = new Set<string>();

async function call(method: string, request = {}) {
  const answer = await grpcurl(["-d", JSON.stringify(request)], `${SERVICE}/${method}`);
  // This is how grpcurl shows an `Any` whose type reflection could not give it.
  expect(answer).not.toContain("@error");
  called.add(method);
  return JSON.parse(answer);
}

test("lists the services, and checks health", async () => {
  const services = (await grpcurl([], "list")).split("\n");
  expect(services).toEqual(expect.arrayContaining([SERVICE, "grpc.health.v1.Health"]));
  expect(await grpcurl([], "grpc.health.v1.Health/Check")).toContain("SERVING");
});

test("describes every method, with its comment and its route", async () => {
  const description = await grpcurl([], "describe", SERVICE);
  for (const name of METHODS) {
    const rpc = new RegExp(
      `//.*\\n\\s*rpc ${name} \\(.*\\{\\n(\\s*option .*\\n)*?.*google.api.http`,
    );
    expect(description, name).toMatch(rpc);
  }
  const template = await grpcurl(["-msg-template"], "describe", "example.bookstore.v1.Book");
  expect(template).toContain('"family_name"');
});

test("shows an error's problem details", async () => {
  const { stderr } = await call("GetPublisher", { path: "publishers/never" }).catch((e) => e);
  expect(stderr).toContain("Code: NotFound");
  expect(stderr).toContain("aep.api.ProblemDetails");
  expect(stderr).toContain('"path": "publishers/never"');
});

/** Takes one resource through each standard method that it has, and leaves it live. */
async function exercise(name: string, parent: string, body = {}) {
  const field = name.replace(/\B[A-Z]/g, "_$&").toLowerCase();
  const has = (method: string) => METHODS.includes(method);
  const create = () => call(`Create${name}`, { parent, id: "a", [field]: body });
  const { path, uid } = await create();
  for (const method of [`Get${name}`, `Update${name}`, `Apply${name}`].filter(has)) {
    const request = method.startsWith("Get") ? { path } : { path, [field]: body };
    expect(await call(method, request)).toMatchObject({ ...body, uid });
  }
  expect((await call(`List${name}s`, { parent })).results).toMatchObject([{ path }]);
  if (has(`Rollback${name}`)) {
    const [revision] = (await call(`List${name}Revisions`, { parent: path })).results;
    expect(await call(`Get${name}Revision`, { path: revision.path })).toEqual(revision);
    expect((await call(`Rollback${name}`, { path: revision.path })).resource.uid).toBe(uid);
  }
  if (!has(`Delete${name}`)) return path;

  await call(`Delete${name}`, { path });
  const [deleted] = (await call(`ListDeleted${name}s`, { parent })).results;
  const inTrash = { path: deleted.path };
  expect(await call(`GetDeleted${name}`, inTrash)).toMatchObject({ original_path: path });
  expect((await call(`UndeleteDeleted${name}`, inTrash))[field]).toMatchObject({ path, uid });
  await call(`Delete${name}`, { path });
  const bulk = await call(`BulkUndeleteDeleted${name}s`, {
    ...(parent && { parent }),
    filter: "true",
  });
  expect((await call("WaitOperation", { path: bulk.path })).response.restored_count).toBe(1);
  await call(`Delete${name}`, { path });
  await call(`DeleteDeleted${name}`, inTrash);
  await create();
  await call(`Purge${name}`, { path });
  expect((await call(`Inspect${name}`, { path })).state).toBe("ABSENT");
  return (await create()).path;
}

test("calls every method", { timeout: 300_000 }, async () => {
  const book = await exercise("Book", await exercise("Publisher", ""), { price: 5 });
  await exercise("BookEdition", book, { display_name: "First" });
  await exercise("Isbn", "");
  const store = await exercise("Store", "", { name: "Corner" });
  const item = await exercise("Item", store, { condition: "used" });
  const target = await call("CreateStore", { store: { name: "Other" } });
  expect((await call("MoveItem", { path: item, target_store: target.path })).done).toBe(true);
  expect((await call("ArchiveBook", { path: book })).done).toBe(true);
  const operation = await call("UnarchiveBook", { path: book });
  expect(await call("CancelOperation", { path: operation.path })).toEqual({});
  expect(await call("GetOperation", { path: operation.path })).toEqual(operation);
  expect((await call("ListOperations")).operations).toContainEqual(operation);
  expect([...called].sort()).toEqual(METHODS.toSorted());
});
