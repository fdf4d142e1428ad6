/** A read takes the time before its snapshot, so it can meet a job that is stamped later. */

import { expect, test } from "vitest";
import { newDatabaseUri } from "../support/databases.js";
import { ownDeployment } from "../support/driver/deployment.js";
import { sceneOn } from "../support/scene.js";

const LATER_MS = 20_000;

test.for([
  ["made", {}],
  ["leased", { leased: true, deletion: "one that has expired" }],
])("a tree whose job was %s after the read began is gone", async ([, state], context) => {
  const mongodbUri = newDatabaseUri();
  const server = await ownDeployment(context).start({ mongodbUri });
  const { db, gRPC, httpUrl } = server;
  const scene = sceneOn(server);
  const jobs = db.collection("engine.jobs");
  await scene.create("publishers/acme", { description: "secret" });
  await scene.update("publishers/acme", { description: "other" });
  await scene.create("publishers/kept");
  // A summary counts from the oldest entry that shows to the newest, so this one goes between.
  for (const book of ["kept/books/before", "acme/books/emma", "kept/books/after"]) {
    await scene.lose(`publishers/${book}`);
  }

  // A rule of MongoDB's own keeps the job from being leased before it is stamped again.
  await db.command({ collMod: "engine.jobs", validator: { leased: { $exists: false } } });
  await gRPC.purge("publishers/acme", { force: true });
  const $set = { ...state, due_time: new Date(Date.now() + LATER_MS) };
  await jobs.updateOne({ resource: "publisher" }, { $set }, { bypassDocumentValidation: true });

  expect.soft(await (await fetch(`${httpUrl}/metrics`)).text()).toContain("_job_backlog 1\n");
  expect.soft((await gRPC.call("SummarizeTrash")).total_count).toBe(2);
  expect.soft(JSON.stringify(await scene.get("history"))).not.toContain("secret");
});
