/** Today's server on a database that a release wrote must answer as that release did. */

import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { checkDatabase } from "../../src/store/schema/check.js";
import { newDatabaseUri } from "../support/databases.js";
import { describeApi } from "../support/driver/messages.js";
import { bookstore, startTestServer } from "../support/server.js";
import { baselineFile, readLines, releases } from "./baselines.js";
import { load } from "./dump.js";
import { lasting, STAGES } from "./stages.js";
import { visit } from "./visitor.js";

const { resources } = describeApi(bookstore);

describe.each(releases())("the database of %s", (version) => {
  const mongodbUri = newDatabaseUri();
  const exchanges = readLines(baselineFile(version, "answers.jsonl")).map((line) =>
    JSON.parse(line),
  );
  let visitor: Awaited<ReturnType<typeof visit>>;

  beforeAll(async () => {
    await load(mongodbUri, readLines(baselineFile(version, "database.jsonl")));
    visitor = await visit((access) => startTestServer({ ...access, mongodbUri }));
  });
  afterAll(() => visitor?.stop());

  // Each stage goes on from the one before it.
  test.each([...new Set(exchanges.map(({ stage }) => stage))])("%s", async (stage) => {
    await STAGES[stage](visitor);
    for (const { request, answer } of exchanges.filter((one) => one.stage === stage)) {
      // An answer may have gained fields. Its lists must have the same length.
      expect(lasting(await visitor.send(request)), request.line).toMatchObject(answer);
    }
    // With no job left, this also shows that nothing remains of what was to be erased.
    expect(await checkDatabase(mongodbUri, "bookstore", resources)).toEqual([]);
  });
});
