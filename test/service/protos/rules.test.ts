/** What a proto's rules see, and what they may hold against a write. */

import { afterAll, describe, expect, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import { newId } from "../../support/driver/paths.js";
import { settle } from "../../support/driver/refusal.js";
import { Driver } from "../../support/driver.js";
import { openProto, shelf } from "../../support/protos.js";
import { startTestServer } from "../../support/server.js";

const REQUIRED = "(google.api.field_behavior) = REQUIRED";
const FIXED = `${REQUIRED}, (google.api.field_behavior) = IMMUTABLE`;
const rule = (id, text) =>
  `option (buf.validate.message).cel = {id: "${id}" expression: "${text}"};`;

const EARLIER = `
  option (undelete.v1.revisions) = true;
  google.protobuf.Timestamp create_time = 1 [(google.api.field_behavior) = OUTPUT_ONLY];
  string theme = 2;
  google.protobuf.Timestamp due = 3;
  google.protobuf.Timestamp review = 4;
  map<string, string> labels = 5;
  message Note { string text = 1; }
  repeated Note notes = 6;`;

const LATER = `${EARLIER}
  ${rule("due", "!has(this.due) || this.due > this.create_time")}
  ${rule("team", "this.labels['team'] != ''")}
  string owner = 7 [${FIXED}];
  int32 floor = 8 [${FIXED}];`
  .replace("theme = 2", "$& [(buf.validate.field).string.max_len = 9]")
  .replace("review = 4", "$& [(buf.validate.field).timestamp.gt_now = true]")
  .replace("text = 1;", `$& string author = 2 [${REQUIRED}];`);

const later = shelf(LATER).replace(
  "message UpdateShelfRequest {",
  `$& ${rule("kept", "this.shelf.theme != this.path")}`,
);
const deployment = new Deployment((await openProto(later)).source);
const earlier = (await openProto(shelf(EARLIER))).source;
const oldServer = await startTestServer({}, earlier);
const old = new Driver(oldServer, "REST", earlier);
const server = await deployment.start({ mongodbUri: oldServer.mongodbUri });
afterAll(() => deployment.checkAndStop().finally(oldServer.stop));

const PAST = "2001-01-01T00:00:00Z";
const VALID = { owner: "ann", labels: { team: "a" } };
const detailOf = async (pending) => (await settle(pending)).detail;

describe.each(["gRPC", "REST"])("over %s", (transport) => {
  const { call } = server[transport];
  const create = (values) => call("CreateShelf", { id: newId(), shelf: { ...VALID, ...values } });

  test("a rule sees the fields that the engine fills", async () => {
    expect(await detailOf(create({ due: PAST }))).toMatch(/this.create_time" returned false/);
    expect(await create({ due: "2999-01-01T00:00:00Z" })).toMatchObject(VALID);
  });

  test("a rule that cannot be worked out is broken, and hides no other", async () => {
    expect(await detailOf(create({ labels: {}, theme: "Far too long" }))).toBe(
      "theme must be at most 9 characters. " +
        "Shelf is invalid: its rule this.labels['team'] != '' cannot be worked out.",
    );
  });

  test("a rule of the Update request sees the body, whose own rules wait", async () => {
    const { path } = await create({});
    const update = (theme) => call("UpdateShelf", { path, shelf: { theme } });
    expect(await update("Prose")).toMatchObject({ ...VALID, theme: "Prose" });
    expect(await detailOf(update(path))).toMatch(/^UpdateShelfRequest is invalid/);
  });

  test("a zero that a resource was created with is its first value", async () => {
    const { path } = await create({ floor: 0 });
    const update = call("UpdateShelf", { path, shelf: { floor: 1 } });
    expect(await detailOf(update)).toBe("floor cannot change after creation.");
  });
});

// Not through the REST driver, which holds every answer to the rules in the OpenAPI document.
describe("a resource that is older than the rules", () => {
  const { call } = server.gRPC;

  /** One that breaks every rule of the later proto. */
  async function oldShelf() {
    const shelf = { theme: "First", due: PAST, review: PAST, notes: [{ text: "a" }] };
    const { path } = await old.call("CreateShelf", { id: newId(), shelf });
    const update = (shelf) => call("UpdateShelf", { path, shelf });
    return { path, update, rollback: () => call("RollbackShelf", { path: `${path}/revisions/1` }) };
  }

  test("takes a PATCH and a rollback over HTTP", async () => {
    const url = `${server.httpUrl}/${(await oldShelf()).path}`;
    const patched = await fetch(url, { method: "PATCH", body: '{"theme": "Second"}' });
    const rolledBack = await fetch(`${url}/revisions/1:rollback`, { method: "POST" });
    expect([patched.status, rolledBack.status]).toEqual([200, 200]);
  });

  test("what a write leaves alone is not held against it", async () => {
    const { path, update, rollback } = await oldShelf();
    const changed = await update({ theme: "Second" });
    const notes = [...changed.notes, { text: "b", author: "bo" }];
    expect(await call("ApplyShelf", { path, shelf: { ...changed, notes } })).toMatchObject({
      notes,
    });
    expect((await rollback()).resource).toMatchObject({ theme: "First", review: PAST });
  });

  test("what it changes is", async () => {
    const { update } = await oldShelf();
    const stillPast = "2002-01-01T00:00:00Z";
    expect(await detailOf(update({ review: stillPast }))).toMatch(/^review must be greater/);
    expect(await detailOf(update({ due: stillPast }))).toMatch(/this.create_time" returned false/);
    expect(await detailOf(update({ labels: { room: "a" } }))).toMatch(/cannot be worked out/);
    expect(await detailOf(update({ notes: [{ text: "b" }] }))).toBe("notes[0].author is required.");
    expect(await detailOf(update({ theme: "Far too long" }))).toMatch(
      /^theme must .* characters.$/,
    );
  });

  test("a new REQUIRED and IMMUTABLE field takes a first value, and keeps it", async () => {
    const { update, rollback } = await oldShelf();
    await update({ theme: "Second" });
    expect(await update({ owner: "bo", floor: 2 })).toMatchObject({ owner: "bo", floor: 2 });
    expect(await detailOf(update({ owner: "cy", floor: 3 }))).toBe(
      "owner cannot change after creation. floor cannot change after creation.",
    );
    expect((await rollback()).resource).toMatchObject({ theme: "First", owner: "bo", floor: 2 });
  });
});
