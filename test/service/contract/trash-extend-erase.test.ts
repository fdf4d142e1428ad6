import { expect, test } from "vitest";
import { ownDeployment } from "../../support/driver/deployment.js";
import { DELETABLE, having, PUBLISHER } from "../../support/driver/kinds.js";
import { newId, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import {
  deleteLeavesUp,
  deleteTree,
  entries,
  growLine,
  sweep,
  under,
} from "../../support/driver/trash.js";
import { expectErased, growTree, readTree } from "../../support/driver/trees.js";
import { DAY, PATIENTLY } from "../../support/time.js";
import { useRules } from "./rules.js";

const rule = useRules({ waitsForJobs: true });

const inDays = (days) => new Date(Date.now() + days * DAY).toISOString();

rule("Extend moves the time later, for deleted ancestors too", DELETABLE, async (api, kind) => {
  const line = await growLine(api, await api.freshPath(kind));
  await deleteLeavesUp(api, line[0]);
  const { etag } = await api.get(trashPath(line[0]));
  const expire_time = inDays(90);
  for (const filter of [under(line[0]), under(line.at(-1))]) {
    const preview = await sweep(api, "Extend", filter, { expire_time, validate_only: true });
    expect(preview).toEqual({ extended_count: line.length });
  }
  expect(await sweep(api, "Extend", under(line.at(-1)), { expire_time })).toEqual({
    extended_count: line.length,
  });
  expect(await sweep(api, "Extend", under(line[0]), { expire_time: inDays(60) })).toEqual({
    extended_count: 0,
  });
  const times = (await entries(api, under(line[0]))).map((entry) => Date.parse(entry.expire_time));
  expect(times).toEqual(line.map(() => Date.parse(expire_time)));
  const sibling = await api.get(trashPath(line[0]));
  expect([Date.parse(sibling.expire_time), sibling.etag === etag]).toEqual([times[0], false]);
});

rule("Extend needs a time within ten years", [PUBLISHER], async (api) => {
  const extend = (options) => outcome(api.call("ExtendTrash", { filter: "false", ...options }));
  expect(await extend({})).toBe("INVALID");
  expect(await extend({ expire_time: inDays(3660) })).toBe("INVALID");
  expect(await extend({ expire_time: inDays(3640) })).toBe("OK");
});

rule("Erase counts without force, and with it leaves nothing", DELETABLE, async (api, kind) => {
  const path = await api.freshPath(kind);
  const text = newId();
  await growTree(api, path, text);
  await deleteTree(api, path);
  const erased_count = (await entries(api, under(path))).length;
  const top = `original_path == "${path}"`;
  for (const [filter, options] of [
    [top],
    [under(path)],
    [top, { force: true, validate_only: true }],
  ]) {
    const result = await sweep(api, "Erase", filter, options);
    expect(result).toMatchObject({ erased_count, erased: false, conflict_count: 0 });
  }
  expect(await entries(api, under(path))).toHaveLength(erased_count);
  expect(await sweep(api, "Erase", under(path), { force: true })).toEqual({
    erased_count,
    conflict_count: 0,
    conflicts: [],
    erased: true,
  });
  expect(await entries(api, under(path))).toEqual([]);
  await expectErased(api.server.db, text);
});

rule(
  "Erase reaches under a deleted parent, and leaves that",
  having("child"),
  async (api, kind) => {
    const line = await growLine(api, await api.freshPath(kind));
    await deleteLeavesUp(api, line[0]);
    await sweep(api, "Erase", `original_path == "${line[1]}"`, { force: true });
    expect(await entries(api, under(line[0]))).toMatchObject([{ original_path: line[0] }]);
  },
);

test("an extended deletion outlasts its first time and a TTL pass", async (context) => {
  const deployment = ownDeployment(context);
  const { gRPC: api, db } = await deployment.start();
  const { gRPC: brief } = await deployment.start({ retention: "4s" });
  await Promise.all(["kept", "lapsing"].map((id) => growTree(api, `publishers/${id}`, id)));
  const tree = await readTree(api, "publishers/kept");
  await deleteTree(brief, "publishers/kept");
  await sweep(brief, "Extend", 'original_path == "publishers/kept"', { expire_time: inDays(1) });
  await deleteTree(brief, "publishers/lapsing");

  // No job knows this row, so only a TTL pass after both first times can remove it.
  const table = db.collection("deleted_publishers");
  const { expire_time } = await table.findOne({ _key: "lapsing" });
  await table.insertOne({ _id: "marker", expire_time });
  await expect.poll(() => table.countDocuments({ _id: "marker" }), PATIENTLY).toBe(0);
  await expectErased(db, "lapsing");
  await sweep(api, "Restore", 'original_path == "publishers/kept"');
  expect(await readTree(api, "publishers/kept")).toEqual(tree);
});

test("restoring, extending, erasing and expiry are audited", async (context) => {
  const {
    gRPC: api,
    logs,
    advanceClock,
  } = await ownDeployment(context).start({ logLevel: "info" });
  await api.create("publishers/p");
  const books = await api.addMany("publishers/p/books/b", 4);
  await Promise.all(books.map(({ path }) => api.delete(path)));
  await sweep(api, "Restore", under(books[0].path));
  await sweep(api, "Extend", under(books[1].path), { expire_time: inDays(90) });
  await sweep(api, "Erase", under(books[2].path), { force: true });
  advanceClock(31 * DAY);
  const audited = () => logs.filter(({ msg, action }) => msg === "audit" && action !== "delete");
  await expect.poll(audited, PATIENTLY).toMatchObject(
    ["undelete", "extend", "purge", "expire"].map((action, n) => ({
      action,
      path: books[n].path,
      uid: books[n].uid,
    })),
  );
});
