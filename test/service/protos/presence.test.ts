/** Protos in proto2 and edition 2023, where a plain scalar is set or not. */

import { afterAll, describe, expect, test } from "vitest";
import { openApi } from "../../../src/protos/open.js";
import { Deployment } from "../../support/driver/deployment.js";
import { newId } from "../../support/driver/paths.js";
import { settle } from "../../support/driver/refusal.js";
import { newFolder, removeFolder, writeFiles } from "../../support/folders.js";
import { protoFile, shelf } from "../../support/protos.js";

const customMethods = {
  CountShelf: {
    resource: "shelf",
    scope: "write",
    run: ({ resource, update }) => update({ count: resource.count + 1 }),
  },
};
const methods = `rpc CountShelf(GetShelfRequest) returns (Shelf) {
  option (google.api.http) = {post: "/{path=shelves/*}:count" body: "*"}; }`;

const DIALECTS = {
  proto2: (fields) =>
    protoFile(shelf(fields, { methods }))
      .replace("proto3", "proto2")
      .replace(/(?<=[{;}]\s*)(?=[\w.]+ \w+ = \d)(?!option)/g, "optional ")
      .replaceAll("REQUIRED_FIELD", "required"),
  "edition 2023": (fields) =>
    protoFile(shelf(fields, { methods }))
      .replace('syntax = "proto3"', 'edition = "2023"')
      .replace(/REQUIRED_FIELD (.*?);/g, "$1 [features.field_presence = LEGACY_REQUIRED];")
      .replace("enum Rank {", "$& option features.enum_type = CLOSED;"),
};

const FIELDS = `
  int32 qty = 1 [(buf.validate.field).int32.gt = 0];
  bool open = 2 [(buf.validate.field).required = true];
  int32 count = 3 [default = 10];
  int32 floor = 4 [(google.api.field_behavior) = IMMUTABLE];
  enum Rank { FIRST = 1; SECOND = 2; }
  message Box { REQUIRED_FIELD int32 n = 1; Rank rank = 2; }
  Box box = 5;`;

describe.each(Object.keys(DIALECTS))("in %s", async (dialect) => {
  const folder = writeFiles(newFolder(), { "library.proto": DIALECTS[dialect](FIELDS) });
  const opening = openApi({ proto: folder, customMethods }).finally(() => removeFolder(folder));
  const deployment = new Deployment((await opening).source);
  const server = await deployment.start();
  afterAll(() => deployment.checkAndStop());

  describe.each(["gRPC", "REST"])("over %s", (transport) => {
    const { call } = server[transport];
    const create = (values) =>
      call("CreateShelf", { id: newId(), shelf: { open: true, ...values } });

    test("a rule tells a zero from an unset field", async () => {
      expect((await settle(create({ qty: 0 }))).detail).toBe("qty must be greater than 0.");
      expect((await settle(create({ open: null }))).detail).toBe("open is required.");
      expect(await create({ open: false })).toEqual({ path: expect.any(String), open: false });
    });

    test("a zero is set by an Update, and told from unset in the trash too", async () => {
      const { path } = await create({ count: 5 });
      const updated = await call("UpdateShelf", { path, shelf: { count: 0 } });
      expect(updated).toEqual({ path, open: true, count: 0 });
      await call("DeleteShelf", { path });
      const deleted = await (await fetch(`${server.httpUrl}/deleted-${path}`)).json();
      expect([deleted.count, deleted.qty]).toEqual([0, undefined]);
      expect(await call("UndeleteDeletedShelf", { path: `deleted-${path}` })).toEqual({
        shelf: updated,
      });
    });

    test("a required zero is sent, and an enum with no zero may be left out", async () => {
      const { path } = await create({ box: { n: 0 } });
      const list = (filter) => call("ListShelves", { filter: `path == "${path}" && ${filter}` });
      expect(await list("!has(box.rank)")).toEqual({
        results: [{ path, open: true, box: { n: 0 } }],
      });
      expect((await list('box.rank == "SECOND"')).results).toEqual([]);
    });

    test("the API's own code reads an unset field as its default", async () => {
      const { path } = await create();
      expect(await call("CountShelf", { path })).toEqual({ path, open: true, count: 11 });
    });
  });

  test("a required field may not be left out", async () => {
    const create = server.REST.call("CreateShelf", { shelf: { open: true, box: {} } });
    expect((await settle(create)).detail).toBe("box.n is required.");
  });

  test("a row of release 0.2, which has a zero for each unset field, can be changed", async () => {
    const { call } = server.gRPC;
    const { path } = await call("CreateShelf", { id: newId(), shelf: { open: true } });
    const row = { _name: path.split("/")[1] };
    await server.db.collection("shelves").updateOne(row, { $set: { qty: 0, count: 0, floor: 0 } });
    const updated = await call("UpdateShelf", { path, shelf: { count: 1 } });
    expect(updated).toEqual({ path, open: true, qty: 0, count: 1, floor: 0 });
    expect(await call("ApplyShelf", { path, shelf: { open: true } })).toEqual({ path, open: true });
  });
});
