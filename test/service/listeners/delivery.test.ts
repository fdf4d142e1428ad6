/** What a listener hears, and in which order. */

import { afterAll, describe, expect, test } from "vitest";
import { Deployment, ownDeployment } from "../../support/driver/deployment.js";
import { changedUnder, changes } from "../../support/driver/history.js";
import { PUBLISHER, STORE } from "../../support/driver/kinds.js";
import { pathsOf, trashPath } from "../../support/driver/paths.js";
import { settle } from "../../support/driver/refusal.js";
import { growLine } from "../../support/driver/trash.js";
import { childOf, growTree } from "../../support/driver/trees.js";
import { eventually } from "../../support/time.js";
import { expectNoDeliveries, newEar, withResolvers } from "./scene.js";

const ear = newEar();
/** By `uid`: what its updates wait for. */
const slow = new Map();
ear.before = ({ kind, uid }) => kind === "UPDATE" && slow.get(uid);
const deployment = new Deployment();
const server = await deployment.start({ history: "0s" }, { listeners: ear.listeners });
afterAll(() => deployment.checkAndStop());

describe.for(["gRPC", "REST"])("over %s", { concurrent: true }, (transport) => {
  const api = server[transport];

  test("it hears each committed write in order, and no other, with no history kept", async () => {
    const path = await api.freshPath(PUBLISHER);
    await api.create(path, undefined, { validate_only: true });
    const created = await api.create(path);
    await settle(api.create(path));
    await api.update(path, { description: "second" });
    await api.delete(path);
    await api.undelete(trashPath(path));
    await api.purge(path);
    const kinds = ["CREATE", "UPDATE", "DELETE", "UNDELETE", "ERASE"];
    await ear.hears(
      kinds.map((kind) => `${kind} ${path}`),
      path,
    );
    expect(ear.heard.filter(({ uid }) => uid === created.uid)).toMatchObject([
      {
        resource: { path, description: "first", etag: created.etag },
        changeTime: new Date(created.create_time),
      },
      { resource: undefined, fields: [{ name: "description", before: "first", after: "second" }] },
      { resource: undefined },
      { resource: { path, description: "second" } },
      { resourceType: "bookstore.example.com/publisher" },
    ]);
  });

  test("it hears an erasure of every descendant, live or deleted", async () => {
    const path = await api.freshPath(PUBLISHER);
    await growTree(api, path);
    await api.purge(path, { force: true });
    const of = (kind) =>
      ear.heard
        .filter((one) => one.kind === kind && one.resourcePath.startsWith(path))
        .map(({ uid, resourcePath }) => `${resourcePath} ${uid}`)
        .sort();
    await eventually(() => expect(of("ERASE")).toHaveLength(7));
    expect(of("ERASE")).toEqual(of("CREATE"));
  });

  test("a move has its turn in both trees", async () => {
    const [from, to] = [await api.freshPath(STORE), await api.freshPath(STORE)];
    await growLine(api, from);
    await api.create(to);
    const { uid } = await api.get(childOf(from));
    const held = withResolvers();
    slow.set(uid, held.promise);
    await api.update(childOf(from), { condition: "worn" });
    await api.on("Move", childOf(from), { target_store: to });
    await api.update(childOf(to), { condition: "broken" });
    await api.create(childOf(from));
    const other = await api.add(STORE);
    await ear.hears([`CREATE ${other.path}`], other.path);
    held.resolve();

    const items = () =>
      ear.lines("stores/").filter((line) => [from, to].some((one) => line.includes(`${one}/`)));
    await eventually(() => expect(items()).toHaveLength(5));
    expect(items().slice(0, 3)).toEqual([
      `CREATE ${childOf(from)}`,
      `UPDATE ${childOf(from)}`,
      `MOVE ${childOf(to)}`,
    ]);
  });
});

test("a change that keeps failing holds up its own tree alone, and shows", async (context) => {
  const [picky, other] = [newEar(), newEar()];
  let attempts = 0;
  picky.before = ({ resourcePath }) => {
    if (resourcePath === "publishers/bad" && attempts++ < 2) throw new Error("not now");
  };
  const listeners = { picky: picky.listeners.ear, other: other.listeners.ear };
  const { gRPC: api, db, logs, httpUrl } = await ownDeployment(context).start({}, { listeners });
  const paths = ["publishers/bad", "publishers/bad/books/a", "publishers/good"];
  for (const path of paths) await api.create(path);

  await picky.hears([paths[2], paths[0], paths[1]].map((path) => `CREATE ${path}`));
  expect(other.lines()).toHaveLength(3);
  expect(logs).toContainEqual(
    expect.objectContaining({
      listener: "picky",
      path: paths[0],
      error: expect.objectContaining({ message: "not now" }),
    }),
  );
  await expectNoDeliveries(db);
  const metrics = await (await fetch(`${httpUrl}/metrics`)).text();
  expect(metrics).toContain('listener_deliveries_total{listener="picky",result="failed"} 2');
  expect(metrics).toContain('listener_backlog{listener="picky"} 0');
});

test("a long queue is heard in order, beside many short ones", async (context) => {
  const own = newEar();
  const { gRPC: api, db } = await ownDeployment(context).start({}, { listeners: own.listeners });
  const held = withResolvers();
  own.before = ({ resourcePath }) => resourcePath === "publishers/long" && held.promise;
  await api.create("publishers/long");
  await api.addMany("publishers/long/books/b", 1200);
  await api.addMany("publishers/short", 100);
  await eventually(() => expect(own.lines()).toHaveLength(100));
  held.resolve();
  await expectNoDeliveries(db);
  const made = await changes(api, changedUnder("publishers/long"), { max_page_size: 1000 });
  expect(own.heard.slice(100).map(({ path }) => path)).toEqual(pathsOf(made).sort());
});
