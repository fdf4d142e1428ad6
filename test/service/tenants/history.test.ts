/** Where the history meets tenants. */

import { describe, expect, test } from "vitest";
import { idOf, newId } from "../../support/driver/paths.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";
import { operator, settingsForFile, sure, tenants } from "./scene.js";

const server = await servedForFile({ ...settingsForFile(), tenant: "stores/{org}" });
const asOperator = sure(server.grpc, operator);

describe.each(TRANSPORTS)("%s", (transport) => {
  async function newTenant(id = newId()) {
    const { path } = await asOperator("CreateStore", { id, store: { name: "first" } });
    const call = sure(server[transport], await tenants.of(id));
    return {
      path,
      call,
      add: (id) => call("CreateItem", { parent: path, id, item: { condition: "new" } }),
      story: async () => (await call("ListChanges", {})).results.map(({ kind }) => kind),
      undo: async (filter, on_conflict = "SKIP") =>
        (await call("UndoChanges", { filter, on_conflict })).response,
    };
  }

  test("a tenant rewinds its own tree, but not its root's creation, nor a neighbour", async () => {
    const [own, neighbour] = [await newTenant(), await newTenant()];
    await own.add("a");
    await own.call("UpdateStore", { path: own.path, store: { name: "second" } });
    const theirs = await neighbour.add("a");
    expect(await own.story()).toEqual(["UPDATE", "CREATE"]);
    expect(await own.call("SummarizeChanges", {})).toMatchObject({ total_count: 2 });

    expect(await own.undo("true")).toMatchObject({ undone_count: 2, conflict_count: 0 });
    expect(await own.call("GetStore", { path: own.path })).toMatchObject({ name: "first" });
    expect((await own.call("ListItems", { parent: own.path })).results).toEqual([]);
    expect(await neighbour.call("GetItem", { path: theirs.path })).toEqual(theirs);
  });

  test("a new customer with the same ID sees nothing of the former one", async () => {
    const former = await newTenant();
    await former.add("secret");
    await asOperator("DeleteStore", { path: former.path, force: true });
    const next = await newTenant(idOf(former.path));
    expect(await next.story()).toEqual([]);
    expect((await next.call("SearchTrash", { query: "secret" })).results).toEqual([]);
    expect(await next.undo("true", "OVERWRITE")).toMatchObject({ undone_count: 0 });
  });

  test("an undo does not follow a resource into another tenant", async () => {
    const [own, neighbour] = [await newTenant(), await newTenant()];
    const { path } = await own.add("a");
    await own.call("UpdateItem", { path, item: { condition: "worn" } });
    await asOperator("MoveItem", { path, target_store: neighbour.path });
    const result = await own.undo("true", "OVERWRITE");
    expect(result.conflicts.map(({ reason }) => reason)).toEqual(Array(2).fill("OUTSIDE_TENANT"));
    expect(JSON.stringify(result)).not.toContain(neighbour.path);
    expect([await own.story(), await neighbour.story()]).toEqual([["UPDATE", "CREATE"], []]);
    const there = await neighbour.call("GetItem", { path: `${neighbour.path}/items/a` });
    expect(there.condition).toBe("worn");
  });
});
