/** The `Deleted-Path` header and metadata, by which a client offers an Undo button. */

import { describe, expect, test } from "vitest";
import { newIssuer } from "../support/issuer.js";
import { TRANSPORTS } from "../support/raw-calls.js";
import { servedForFile } from "../support/served.js";

const issuer = await newIssuer();
const server = await servedForFile(issuer.settings);
const owner = await issuer.as("owner");

describe.for(TRANSPORTS)("over %s", (transport) => {
  const send = (name, request, caller = owner) => server[transport](name, request, caller);
  const create = async (id) => (await send("CreatePublisher", { id: `${id}-${transport}` })).body;
  const deletedBy = async (...call) => (await send(...call)).headers["deleted-path"];

  test("it names the deletion for good, and so does a replay", async () => {
    const { path, uid } = await create("undo");
    const keyed = { headers: { ...owner.headers, "idempotency-key": path } };
    const named = await deletedBy("DeletePublisher", { path }, keyed);
    await create("undo");
    await send("DeletePublisher", { path });
    expect(await deletedBy("DeletePublisher", { path }, keyed)).toBe(named);
    expect((await send("GetDeletedPublisher", { path: named })).body.uid).toBe(uid);
  });

  test("a swap names the deletion of the resource that gave way", async () => {
    const { path } = await create("swap");
    await send("DeletePublisher", { path });
    const { uid } = await create("swap");
    const swap = { path: `deleted-${path}`, force: true };
    const named = await deletedBy("UndeleteDeletedPublisher", swap);
    expect((await send("GetDeletedPublisher", { path: named })).body.uid).toBe(uid);
  });

  test("a dry run has none, nor has a caller who may not see the trash", async () => {
    const { path } = await create("none");
    expect(await deletedBy("DeletePublisher", { path, validate_only: true })).toBeUndefined();
    const answer = await send("DeletePublisher", { path }, await issuer.as("writer", ["write"]));
    expect([answer.code, answer.headers["deleted-path"]]).toEqual(["OK", undefined]);
  });
});
