/**
 * Over random edits and rollbacks of a proto, a start is refused or misreads nothing. To try
 * hundreds of starts, it edits descriptors rather than text, and opens no ports.
 */

import { clone, create, createFileRegistry } from "@bufbuild/protobuf";
import {
  DescriptorProto_ReservedRangeSchema,
  EnumDescriptorProto_EnumReservedRangeSchema,
  EnumValueDescriptorProtoSchema,
  FieldDescriptorProto_Type as FieldType,
  FileDescriptorProtoSchema,
} from "@bufbuild/protobuf/wkt";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { Review, Unservable } from "../../../src/model/checks/review.js";
import { findResources } from "../../../src/model/find-resources.js";
import { Database } from "../../../src/store/connection/database.js";
import { fromStored, toStored } from "../../../src/store/rows/values.js";
import { recordShape } from "../../../src/store/schema/shape-record.js";
import { newDatabaseUri } from "../../support/databases.js";
import { openProto } from "../../support/protos.js";
import { FIRST, nextVersion, randomStep, SCOPES, spell, type Version } from "./random-edits.js";
import { INPUT_ONLY, plainShelf } from "./versions.js";

const TEMPLATE = plainShelf(`
  message Part {}
  enum Mood { NONE = 0; }
  Part part = 10;
  Mood mood = 11;
  string plain = 12;
  string secret = 13 ${INPUT_ONLY};`);
const { registry } = (await openProto(TEMPLATE)).api;
const template = registry.getMessage("library.v1.Shelf").file.proto;

function resourcesOf(version: Version) {
  const file = clone(FileDescriptorProtoSchema, { ...template, sourceCodeInfo: undefined });
  const [resource] = file.messageType;
  const [plain, secret] = resource.field.splice(-2);
  for (const message of [resource, resource.nestedType[0]]) {
    const { members, reserved } = version[message.name];
    for (const { name, number, type, isInputOnly } of members) {
      const own = { name, jsonName: name, number, type: FieldType[type.toUpperCase()] };
      message.field.push({ ...(isInputOnly ? secret : plain), ...own });
    }
    message.reservedRange = reserved.map((start) =>
      create(DescriptorProto_ReservedRangeSchema, { start, end: start + 1 }),
    );
  }
  const [mood] = resource.enumType;
  for (const { name, number } of version.Mood.members) {
    mood.value.push(create(EnumValueDescriptorProtoSchema, { name: name.toUpperCase(), number }));
  }
  mood.reservedRange = version.Mood.reserved.map((start) =>
    create(EnumDescriptorProto_EnumReservedRangeSchema, { start, end: start }),
  );
  const edited = createFileRegistry(file, (name) => registry.getFile(name));
  return findResources([edited.getMessage("library.v1.Shelf")], new Review());
}

/** A value says which member it was written to, and whether that was input-only. */
const SECRET = 1000;
const AS_TYPE = { string: String, int32: Number, int64: BigInt };
const valuesFor = ({ members }) =>
  Object.fromEntries(
    members.map(({ id, name, type, isInputOnly }) => [
      name,
      AS_TYPE[type](id + (isInputOnly ? SECRET : 0)),
    ]),
  );

test("a start is refused, or shows each value only where it was written", async () => {
  const database = await Database.connect(newDatabaseUri(), "");
  onTestFinished(() => database.db.dropDatabase().finally(() => database.close()));
  const [settings, table] = ["engine.settings", "shelves"].map((name) => database.table(name));
  const counts = { starts: 0, accepted: 0, shown: 0 };

  async function start(version: Version) {
    const resources = resourcesOf(version);
    await recordShape(database, resources, await settings.findOne());
    return { version, fields: resources[0].ownFields };
  }

  /** Creates a row for each enum value, and changes the oldest row. */
  async function write({ version, fields }) {
    const values = { ...valuesFor(version.Shelf), part: valuesFor(version.Part) };
    const before = await table.findOne();
    if (before) {
      const changed = { ...fromStored(fields, before, "all"), ...values };
      await table.updateOne({ _id: before._id }, { $set: toStored(fields, changed, before) });
    }
    const rows = [{ id: 0, number: 0 }, ...version.Mood.members].map(({ id, number }) => ({
      ...toStored(fields, { ...values, mood: number }),
      _mood: id,
    }));
    await table.insertMany(rows);
  }

  async function expectNothingMisread({ version, fields }, story: string[]) {
    const fail = (what: string) => expect.fail([what, ...story].join("\n"));
    for (const row of await table.find().toArray()) {
      const shown = fromStored(fields, row);
      for (const [scope, message] of [
        [version.Shelf, shown],
        [version.Part, shown.part],
      ]) {
        for (const { id, name } of scope.members) {
          const value = Number(message[name]);
          if (value === id) counts.shown++;
          else if (value > SECRET) fail(`${name} shows an input-only value`);
          else if (value !== 0) fail(`${name} shows the value of another field`);
        }
      }
      const mood = version.Mood.members.find(({ number }) => number === shown.mood);
      if (mood && mood.id !== row._mood) fail(`another enum value shows as ${mood.name}`);
    }
  }

  const steps = fc.array(randomStep, { minLength: 1, maxLength: 14, size: "max" });
  const property = fc.asyncProperty(fc.constantFrom(...SCOPES), steps, async (scope, steps) => {
    await Promise.all([table.deleteMany(), settings.deleteMany()]);
    await settings.insertOne({ _id: "settings" });
    const running = [await start(FIRST)];
    const story = [`${scope} { ${spell(FIRST[scope])} }`];
    for (const [index, step] of steps.entries()) {
      const served = running.map(({ version }) => version);
      const version = nextVersion(served, scope, step, 10 + index);
      if (!version) continue;
      // Half the time the rows come too late for the start to see them.
      const writer = running.at(-1 - (step.writer % Math.min(running.length, 3)));
      if (step.writer < 6) await write(writer);
      counts.starts++;
      const instance = await start(version).catch((error) => {
        if (!(error instanceof Unservable)) throw error;
      });
      if (step.writer >= 6) await write(writer);
      if (!instance) continue;
      counts.accepted++;
      running.push(instance);
      story.push(`${step.kind}: ${spell(version[scope])}`);
      await expectNothingMisread(instance, story);
    }
  });
  const numRuns = Number(process.env.CHANGE_RUNS ?? 30);
  await fc.assert(property, { seed: 20_301, numRuns });
  expect(counts.accepted / counts.starts).toBeGreaterThan(0.4);
  expect(counts.accepted).toBeLessThan(counts.starts);
  expect(counts.shown).toBeGreaterThan(10 * counts.accepted);
}, 3_600_000);
