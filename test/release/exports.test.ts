/** A file of each export format is imported whole, and gives the same lines again. */

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkDatabase } from "../../src/store/schema/check.js";
import { FILE_FORMAT } from "../../src/transfer/lines.js";
import { contentOf, transfersOf } from "../service/transfer/commands.js";
import { describeApi } from "../support/driver/messages.js";
import { servedForTest } from "../support/served.js";
import { bookstore } from "../support/server.js";

const FOLDER = "test/release/exports";

test.for(readdirSync(FOLDER))("%s", async (name) => {
  const stdout = readFileSync(join(FOLDER, name), "utf8");
  const server = await servedForTest();
  const { exported, imported } = transfersOf();
  expect(await imported(server, stdout)).toMatchObject({ code: 0, stderr: "" });
  expect(contentOf(await exported(server))).toMatchObject(contentOf({ stdout }));
  expect(await checkDatabase(server.mongodbUri, "", describeApi(bookstore).resources)).toEqual([]);
});

test("there is one of today's format", () => {
  expect(readdirSync(FOLDER)).toContain(`format-${FILE_FORMAT}.jsonl`);
});
