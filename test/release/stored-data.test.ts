/** Today's server on a database that a release wrote must answer as that release did. */

import { existsSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { openApi } from "../../src/protos/open.js";
import { checkDatabase } from "../../src/store/schema/check.js";
import { newDatabaseUri } from "../support/databases.js";
import { describeApi } from "../support/driver/messages.js";
import { bookstore, startTestServer } from "../support/server.js";
import { expectAnswers, readStages } from "./answers.js";
import { baselineFile, OWN_API, readLines, releases } from "./baselines.js";
import { load } from "./dump.js";
import { STAGES } from "./stages.js";
import { TIMES, visit } from "./visitor.js";

const { resources } = describeApi(bookstore);

describe.each(releases())("the database of %s", (version) => {
  const mongodbUri = newDatabaseUri();
  const stages = readStages(baselineFile(version, "answers.jsonl"));
  let visitor: Awaited<ReturnType<typeof visit>>;

  beforeAll(async () => {
    await load(mongodbUri, readLines(baselineFile(version, "database.jsonl")));
    visitor = await visit((access) => startTestServer({ ...access, mongodbUri }));
  });
  afterAll(() => visitor?.stop());

  // Each stage goes on from the one before it.
  test.each(stages)("$stage", async ({ stage, exchanges }) => {
    await STAGES[stage](visitor);
    await expectAnswers(visitor, exchanges);
    // With no job left, this also shows that nothing remains of what was to be erased.
    expect(await checkDatabase(mongodbUri, "bookstore", resources)).toEqual([]);
  });
});

const servingProtos = releases().filter((version) => existsSync(baselineFile(version, OWN_API)));

describe.each(servingProtos)("the database of an API that %s served with --proto", (version) => {
  const mongodbUri = newDatabaseUri();
  const fileOf = (...names: string[]) => baselineFile(version, OWN_API, ...names);

  beforeAll(() => load(mongodbUri, readLines(fileOf("database.jsonl"))));

  // Each stage is a start with the proto of that name.
  test.each(readStages(fileOf("answers.jsonl")))("$stage", async ({ stage, exchanges }) => {
    const { api, source } = await openApi({ proto: fileOf(`${stage}.proto`) });
    const start = (access) => startTestServer({ ...access, mongodbUri }, source);
    const visitor = await visit(start, OWN_API);
    onTestFinished(visitor.stop);
    visitor.setClock(TIMES.opened);
    await expectAnswers(visitor, exchanges);
    expect(await checkDatabase(mongodbUri, OWN_API, api.resources)).toEqual([]);
  });
});
