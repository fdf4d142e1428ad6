/** Earlier values of every kind come back, also after the proto has changed. */

import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { changes, newAuthor, undo } from "../../support/driver/history.js";
import { describeApi } from "../../support/driver/messages.js";
import { newId } from "../../support/driver/paths.js";
import { EVERY_KIND } from "../../support/every-kind.js";
import { shelf } from "../../support/protos.js";
import { randomMessage } from "./random-messages.js";
import { compile, INPUT_ONLY, serve } from "./versions.js";

const RUNS = { seed: 23, numRuns: Number(process.env.CODEC_RUNS ?? 15), endOnFailure: true };

test("any update is undone exactly, and the history names what differed", async () => {
  const proto = shelf(EVERY_KIND);
  const { call, drivers } = await serve(proto);
  const values = randomMessage(
    describeApi(await compile(proto)).registry.getMessage("library.v1.Shelf"),
    1,
  );
  const holds = fc.asyncProperty(fc.array(values, { minLength: 3, maxLength: 3 }), async (all) => {
    const path = `shelves/${newId()}`;
    const { options, filter } = newAuthor();
    const first = await call("ApplyShelf", { path, shelf: all[0] });
    const second = await call("ApplyShelf", { path, shelf: all[1], ...options });
    const named = (await changes(drivers[1], filter))[0]?.field_names ?? [];
    const differing = Object.keys({ ...first, ...second }).filter(
      (name) => !isDeepStrictEqual(first[name], second[name]),
    );
    expect(named.filter((name) => !name.includes(".")).sort()).toEqual(differing.sort());

    const last = await call("ApplyShelf", { path, shelf: all[2], ...options });
    const { again } = await undo(drivers[0], filter);
    expect(await call("GetShelf", { path })).toEqual(first);
    await undo(drivers[0], again);
    expect(await call("GetShelf", { path })).toEqual(last);
  });
  await fc.assert(holds, RUNS);
});

test("a value outlives the renaming of its field and of its enum value", async () => {
  const protoWith = (field, value) =>
    shelf(`enum Mood { MOOD_UNSPECIFIED = 0; ${value} = 1; SAD = 2; } Mood ${field} = 1;`);
  const old = await serve(protoWith("mood", "GLAD"));
  await old.call("ApplyShelf", { path: "shelves/a", shelf: { mood: "GLAD" } });
  await old.call("ApplyShelf", { path: "shelves/a", shelf: { mood: "SAD" } });

  const { call, drivers } = await serve(protoWith("temper", "HAPPY"), old);
  const filter = '"temper" in field_names';
  expect(await changes(drivers[0], filter)).toMatchObject([
    { fields: [{ name: "temper", before: "HAPPY", after: "SAD" }] },
  ]);
  await undo(drivers[0], filter);
  expect(await call("GetShelf", { path: "shelves/a" })).toMatchObject({ temper: "HAPPY" });
});

test("an input-only value is undone, and never shown", async () => {
  const { call, drivers, db } = await serve(shelf(`map<string, string> keys = 1 ${INPUT_ONLY};`));
  await call("ApplyShelf", { path: "shelves/a", shelf: { keys: { "old-key": "old-secret" } } });
  await call("ApplyShelf", { path: "shelves/a", shelf: { keys: { "new-key": "new-secret" } } });
  const story = await changes(drivers[0], 'kind == "UPDATE"');
  expect(story).toMatchObject([{ fields: [{ name: "keys", hidden: true }] }]);
  expect(JSON.stringify(story)).not.toMatch(/-key|-secret/);
  expect(await changes(drivers[0], '"keys.old-key" in field_names')).toEqual([]);
  await undo(drivers[0], 'kind == "UPDATE"');
  const { keys } = await db.collection("shelves").findOne();
  expect(keys).toEqual([{ key: "old-key", value: "old-secret" }]);
});
