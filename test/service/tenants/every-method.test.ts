/** Walks whatever is served, so a method that is added later is held to the same. */

import { describe, expect, test } from "vitest";
import { api, TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";
import { growPublisher, operator, settingsForFile, sure, tenants } from "./scene.js";

const settings = settingsForFile();
const server = await servedForFile(settings);
const asOperator = sure(server.grpc, operator);
const tenant = await tenants.of("own");
const SECRET = "the neighbour's secret";

await asOperator("CreatePublisher", { id: "own" });
await growPublisher(server, "live", SECRET);
await asOperator("DeletePublisher", {
  path: await growPublisher(server, "gone", SECRET),
  force: true,
});
for (const id of ["live", "gone"]) {
  await asOperator("CreateStore", { id, store: { name: SECRET } });
  await asOperator("CreateItem", { parent: `stores/${id}`, id: "emma", item: { condition: "x" } });
}
await asOperator("DeleteStore", { path: "stores/gone", force: true });
await asOperator("CreateIsbn", { id: "live" });
const neighbour = sure(server.grpc, await tenants.of("live"));
const [entry] = (await neighbour("ListTrash", {})).results;
const [change] = (await neighbour("ListChanges", {})).results;
const operation = await neighbour("ExtendTrash", {
  filter: `deleter == "${SECRET}"`,
  expire_time: new Date().toISOString(),
});

/** The rows of every resource, as they are stored. */
async function othersRows() {
  const tables = (await server.db.collections()).filter(({ collectionName: name }) =>
    /^(?!engine\.)/.test(name),
  );
  const sorted = tables.sort((a, b) => a.collectionName.localeCompare(b.collectionName));
  return Promise.all(sorted.map((table) => table.find().sort({ _id: 1 }).toArray()));
}
const before = await othersRows();

const THEIRS = { trash: entry.path, history: change.path, operations: operation.path };
const NOBODYS = {
  history: change.path.replace(/.{12}$/, "0".repeat(12)),
  trash: entry.path.replace(/.{12}$/, "0".repeat(12)),
  operations: "operations/00000000-0000-4000-8000-000000000000",
};
const IDS = { books: "emma", "deleted-books": "gone", items: "emma", revisions: "1" };
const VALUES = {
  filter: "true",
  query: "secret",
  force: true,
  expire_time: `${new Date().getUTCFullYear() + 2}-01-01T00:00:00Z`,
  target_store: "stores/live",
};

/** A request that would succeed for an operator, with `top` for the first ID of its path. */
function requestFor({ routes: [{ variable, segments }], request }, top) {
  const fields = Object.entries(VALUES).filter(([name]) => request.byName.has(name));
  if (!variable) return Object.fromEntries(fields);
  const named = (top === "never" ? NOBODYS : THEIRS)[segments[0]];
  const idAt = (index) => (index === 1 ? top : (IDS[segments[index - 1]] ?? "first"));
  const parts = segments.slice(0, variable.length).map((one, at) => (one === "*" ? idAt(at) : one));
  return { ...Object.fromEntries(fields), [variable.field.name]: named ?? parts.join("/") };
}

/** The Trash service's copies of the operation methods have the API's routes and handlers. */
const methods = api.methods.filter(({ routes }) => routes.length > 0);

test("every served method has a route, or a namesake with one", () => {
  const names = new Set(methods.map(({ name }) => name));
  expect(api.methods.filter(({ name }) => !names.has(name))).toEqual([]);
});

describe.each(TRANSPORTS)("%s", (transport) => {
  async function seen(method, top) {
    const request = requestFor(method, top);
    const { code, body } = await server[transport](method.name, request, tenant);
    const text = JSON.stringify({ ...body, instance: "" });
    return { code, text: text.replaceAll(request.path ?? request.parent, "PATH") };
  }

  test.each(methods.map((method) => [method.name, method]))("%s", async (_, method) => {
    const answer = await seen(method, "live");
    expect(answer.text).not.toMatch(/secret|live\b|gone\b/);
    if (method.routes[0].variable) {
      expect(["PERMISSION_DENIED", "NOT_FOUND"]).toContain(answer.code);
      expect([await seen(method, "gone"), await seen(method, "never")]).toEqual([answer, answer]);
    } else {
      expect(["PERMISSION_DENIED", "OK"]).toContain(answer.code);
      expect(answer.text).not.toMatch(/_count":[1-9]/);
    }
    const across = method.routes[0].variable?.field.name === "parent" && (await seen(method, "-"));
    if (across) expect(across.text).not.toMatch(/secret|live\b|gone\b|_count":[1-9]/);
  });
});

test("none of that changed a row", async () => expect(await othersRows()).toEqual(before));
