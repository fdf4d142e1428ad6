/** Parents that a pattern names and the API does not declare. */

import { afterAll, describe, expect, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import { newId, pathsOf } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { expectErased } from "../../support/driver/trees.js";
import { openProto, resource } from "../../support/protos.js";

const SHELF = "orgs/{org}/tenants/{tenant}/shelves/{shelf}";
const proto =
  resource("Shelf", SHELF, "string theme = 1;") +
  resource("Book", `${SHELF}/books/{book}`, "string title = 1;");

const deployment = new Deployment((await openProto(proto)).source);
const [server, other] = await Promise.all([deployment.start(), deployment.start()]);
afterAll(() => deployment.checkAndStop());

describe.each(["gRPC", "REST"])("over %s", (transport) => {
  const { call, wait } = server[transport];
  const list = async (method, parent, filter = "") =>
    pathsOf((await call(method, { parent, filter })).results);

  /** Two tenants of a new org, each with the shelf `a` and a book on it. */
  async function twoTenants() {
    const org = `orgs/${newId()}`;
    const tenants = [`${org}/tenants/x`, `${org}/tenants/y`];
    for (const parent of tenants) {
      const { path } = await call("CreateShelf", { parent, id: "a", shelf: { theme: parent } });
      await call("CreateBook", { parent: path, id: "b", book: { title: parent } });
    }
    return { org, tenants, shelves: tenants.map((tenant) => `${tenant}/shelves/a`) };
  }

  test("every one exists, even if nothing was ever put under it", async () => {
    const parent = `orgs/${newId()}/tenants/x`;
    expect(await list("ListShelves", parent)).toEqual([]);
    expect(await list("ListDeletedShelves", parent)).toEqual([]);
    await expect(call("GetShelf", { path: `${parent}/shelves/a` })).rejects.toThrow(
      `${parent}/shelves/a`,
    );
    expect(await outcome(call("ListShelves", { parent: "orgs/a/tenants/NO" }))).toBe("INVALID");
  });

  test("each keeps its children and its trash apart, and a List can span them", async () => {
    const { org, tenants, shelves } = await twoTenants();
    await twoTenants();
    expect(await list("ListShelves", tenants[1])).toEqual([shelves[1]]);
    expect((await list("ListShelves", `${org}/tenants/-`)).sort()).toEqual(shelves);
    expect(await list("ListShelves", "orgs/-/tenants/-", `path == "${shelves[0]}"`)).toEqual([
      shelves[0],
    ]);

    await call("DeleteShelf", { path: shelves[0], force: true });
    const deleted = `${tenants[0]}/deleted-shelves/a`;
    expect(await list("ListBooks", `${org}/tenants/-/shelves/-`)).toEqual([
      `${shelves[1]}/books/b`,
    ]);
    expect(await list("ListDeletedShelves", tenants[1])).toEqual([]);
    expect(await list("ListDeletedShelves", `${org}/tenants/-`)).toEqual([deleted]);
    await call("UndeleteDeletedShelf", { path: deleted });
    expect((await call("GetBook", { path: `${shelves[0]}/books/b` })).title).toBe(tenants[0]);
  });

  test("the Trash service lists and restores under them", async () => {
    const { tenants, shelves } = await twoTenants();
    for (const path of shelves) {
      await call("DeleteBook", { path: `${path}/books/b` });
      await call("DeleteShelf", { path });
    }
    const filter = `original_path.startsWith("${tenants[0]}/")`;
    const [shelf, book, ...others] = (await call("ListTrash", { filter })).results;
    expect(others).toEqual([]);
    expect(shelf).toMatchObject({ original_path: shelves[0], blocked_by: "" });
    expect(book).toMatchObject({ original_path: `${shelves[0]}/books/b`, blocked_by: shelf.path });
    expect((await wait(await call("RestoreTrash", { filter }))).response.restored_count).toBe(2);
    expect(await list("ListBooks", shelves[0])).toEqual([`${shelves[0]}/books/b`]);
    expect(await list("ListShelves", tenants[1])).toEqual([]);
  });

  test("erasing takes a tree, and spares its namesake", async () => {
    const { tenants, shelves } = await twoTenants();
    await call("DeleteShelf", { path: shelves[0], force: true });
    await call("DeleteDeletedShelf", { path: `${tenants[0]}/deleted-shelves/a` });
    await expectErased(server.db, tenants[0]);
    expect(await list("ListBooks", shelves[1])).toEqual([`${shelves[1]}/books/b`]);
  });
});

test("two instances that are the first to use a parent agree on it", async () => {
  const org = `orgs/${newId()}`;
  const creates = [..."abcdef"].map((id, index) =>
    [server, other][index % 2].gRPC.call("CreateShelf", {
      parent: `${org}/tenants/t${index % 3}`,
      id,
      shelf: {},
    }),
  );
  const created = await Promise.all(creates);
  const { results } = await server.gRPC.call("ListShelves", { parent: `${org}/tenants/-` });
  expect(results).toEqual(created);
});

test("no description of the API has them as resources", async () => {
  const { components } = await (await fetch(`${server.httpUrl}/openapi.json`)).json();
  expect(components.schemas.shelf["x-aep-resource"].parents).toEqual([]);
  expect(JSON.stringify(await server.gRPC.call("DescribeTrash"))).not.toMatch(/com\/(org|tenant)/);
});
