/** The ways to say what a tenant is. */

import { expect, test } from "vitest";
import { bearer, SCOPES } from "../../support/issuer.js";
import { openProto, reasonsOf, resource } from "../../support/protos.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { sceneOn } from "../../support/scene.js";
import { servedForTest } from "../../support/served.js";
import { bookstore, startTestServer } from "../../support/server.js";
import {
  growPublisher,
  issuer,
  operator,
  pathsOf,
  settingsForFile,
  sure,
  tenants,
} from "./scene.js";

const settings = settingsForFile();
const tokenWith = async (claims, api = "bookstore") =>
  bearer(await issuer.sign({ scope: SCOPES.map((one) => `${api}.${one}`), ...claims }));

test("both ends of a Move are in the tenant", async () => {
  const server = await servedForTest({ ...settings, tenant: "stores/{org}" });
  const asOperator = sure(server.grpc, operator);
  for (const id of ["own", "other"]) {
    await asOperator("CreateStore", { id, store: { name: id } });
    await asOperator("CreateItem", { parent: `stores/${id}`, id, item: { condition: "new" } });
  }
  const tenant = await tenants.of("own");
  for (const transport of TRANSPORTS) {
    for (const [path, target_store] of [
      ["stores/own/items/own", "stores/other"],
      ["stores/own/items/own", "stores/never"],
      ["stores/other/items/other", "stores/own"],
    ]) {
      const { reason } = await server[transport]("MoveItem", { path, target_store }, tenant);
      expect(reason).toBe("OUTSIDE_TENANT");
    }
  }
  await asOperator("MoveItem", { path: "stores/other/items/other", target_store: "stores/own" });
  const items = await sure(server.rest, tenant)("ListItems", { parent: "stores/-" });
  expect(pathsOf(items)).toEqual(["stores/own/items/other", "stores/own/items/own"]);
});

test("a root may be below the top, and a claim nested or named by a URL", async () => {
  const tenant = "publishers/{https://a.test/house}/books/{work.id}";
  const server = await servedForTest({ ...settings, tenant });
  await Promise.all(["own", "other"].map((id) => growPublisher(server, id)));
  await sure(server.grpc, operator)("CreateBook", { parent: "publishers/own", id: "beside" });
  const token = (house) => tokenWith({ "https://a.test/house": house, work: { id: "emma" } });
  const own = await token("own");
  const call = sure(server.grpc, own);
  const root = "publishers/own/books/emma";
  for (const parent of ["publishers/own", "publishers/-"]) {
    expect(pathsOf(await call("ListBooks", { parent }))).toEqual([root]);
    expect(pathsOf(await call("ListDeletedBooks", { parent }))).toEqual([]);
  }
  expect(pathsOf(await call("ListTrash", {}), "original_path")).toEqual([
    `${root}/editions/binned`,
  ]);
  for (const [name, request] of [
    ["GetPublisher", { path: "publishers/own" }],
    ["ListPublishers", {}],
    ["ListBooks", { parent: "publishers/other" }],
    ["CreateBook", { parent: "publishers/own" }],
    ["DeleteBook", { path: root, force: true }],
  ]) {
    expect((await server.grpc(name, request, own)).reason, name).toBe("OUTSIDE_TENANT");
  }
  // What is above the root is outside the tenant, so a refusal does not say that it is missing.
  const path = "publishers/never/books/emma";
  expect((await server.grpc("GetBook", { path }, await token("never"))).body.path).toBe(path);
});

test("a root may be a parent outside the API", async () => {
  const { source } = await openProto(resource("Shelf", "tenants/{tenant}/shelves/{shelf}"));
  const server = await servedForTest({ ...settings, tenant: "tenants/{org}" }, source);
  const [one, other] = await Promise.all(
    ["one", "other"].map(async (org) => sceneOn(server, await tokenWith({ org }, "library"))),
  );
  expect(await one.trashed()).toEqual([]);
  await one.lose("tenants/one/shelves/a");
  await one.create("tenants/one/shelves/b");
  await other.lose("tenants/other/shelves/a");
  await other.create("tenants/other/shelves/c");
  expect(await one.trashed()).toEqual(["tenants/one/shelves/a"]);
  expect(pathsOf(await one.get("tenants/-/shelves"))).toEqual(["tenants/one/shelves/b"]);
  await expect(one.create("tenants/new/shelves/a")).rejects.toThrow("OUTSIDE_TENANT");
});

test("a definition's tenant(claims) gives the path", async () => {
  const tenant = ({ org_id }) => org_id && `publishers/${org_id.toLowerCase().replace("_", "-")}`;
  const server = await servedForTest({ ...settings, tenant: undefined }, { ...bookstore, tenant });
  await growPublisher(server, "org-a1");
  const describe = async (org_id) => server.rest("DescribeTrash", {}, await tokenWith({ org_id }));
  expect((await describe("org_A1")).body.tenant).toBe("publishers/org-a1");
  for (const org_id of [undefined, "-", "a/books", "a/deleted-books/b", "a b"]) {
    expect((await describe(org_id)).reason, org_id).toBe("NO_TENANT");
  }
  expect((await describe(7)).code).toBe("INTERNAL");
  expect((await server.rest("DescribeTrash", {}, operator)).body.tenant).toBe("");
});

test.each([
  ["publishers", /must be the pattern of a resource.* 'publishers\/\{org\}' or /],
  ["publishers/acme", /must be the pattern/],
  ["publishers/{org}/", /must be the pattern/],
  ["publishers/{}", /must be the pattern/],
  ["deleted-publishers/{org}", /must be the pattern/],
  ["books/{org}", /must be the pattern/],
  ["", /must be the pattern/],
])("--tenant '%s' stops the start", async (tenant, reason) => {
  expect(await reasonsOf(startTestServer({ ...settings, tenant }))).toEqual([
    expect.stringMatching(reason),
  ]);
});

test("--tenant needs tokens, and no rival in the definition", async () => {
  expect(await reasonsOf(startTestServer({ tenant: settings.tenant }))).toEqual([
    "--tenant needs --jwks.",
  ]);
  const rival = { ...bookstore, tenant: () => "publishers/a" };
  expect((await reasonsOf(startTestServer(settings, rival)))[0]).toContain("cannot be used with");
});
