/** The metrics of a real `bookstore serve` and the manual's alerts, as Prometheus reads them. */

import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join, resolve } from "node:path";
import { MongoClient } from "mongodb";
import { afterAll, expect, test } from "vitest";
import { serveInProcess } from "../support/cli.js";
import { newDatabaseUri } from "../support/databases.js";
import { folderForFile } from "../support/folders.js";
import { rawCalls } from "../support/raw-calls.js";
import { eventually } from "../support/time.js";
import { findPromtool } from "./promtool.js";

const RULES = resolve("docs/run/alerts.yml");

const folder = folderForFile();
const binary = await findPromtool(folder);
const uri = newDatabaseUri();
const receiver = createServer((_, response) => response.end()).listen(0, "127.0.0.1");
await once(receiver, "listening");
const env = {
  BOOKSTORE_WEBHOOK: `http://127.0.0.1:${receiver.address().port}`,
  BOOKSTORE_WEBHOOK_SECRET: "a".repeat(32),
};
// Whatever is deleted then expires within a day.
const server = await serveInProcess(["--mongodb-uri", uri, "--retention", "12h"], { env });
const calls = rawCalls(server);
const mongo = new MongoClient(uri);
afterAll(async () => {
  calls.close();
  await Promise.all([server.stop(), mongo.close()]);
  receiver.close();
});

function expectPromtoolToPass(args: string[], input = "") {
  const { status, stdout, stderr } = spawnSync(binary, args, { input, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
}

const scrape = async () => (await calls.send("/metrics")).text;

const samplesOf = (text: string) =>
  new Map([...text.matchAll(/^(\w\S*) (\S+)$/gm)].map(([, series, value]) => [series, value]));

test("the rules pass their own tests", () => {
  expectPromtoolToPass(["check", "rules", RULES]);
  expectPromtoolToPass(["test", "rules", "docs/run/alerts.test.yml"]);
});

test("the alerts fire at the first INTERNAL, purge and large Delete of a real server", async () => {
  const before = samplesOf(await scrape());
  const publishers = 'type="bookstore.example.com/publisher"';
  for (const series of [
    'bookstore_calls_total{method="ListStores",transport="rest",code="INTERNAL"}',
    'bookstore_calls_total{method="PurgePublisher",transport="grpc",code="OK"}',
    `bookstore_trash_resources_total{action="purge",${publishers}}`,
    `bookstore_trash_children_total{action="delete",${publishers}}`,
  ]) {
    expect(before.get(series), series).toBe("0");
  }

  const { path } = (await calls.grpc("CreatePublisher")).body;
  await Promise.all(Array.from({ length: 318 }, () => calls.grpc("CreateBook", { parent: path })));
  await calls.grpc("DeletePublisher", { path, force: true });
  await calls.grpc("PurgePublisher", { path: (await calls.grpc("CreatePublisher")).body.path });
  // A view that fails whenever it is read takes the place of the table.
  await mongo.db().dropCollection("stores");
  const pipeline = [{ $match: { $expr: { $toInt: "$_id" } } }];
  await mongo.db().createCollection("stores", { viewOn: "engine.settings", pipeline });
  expect(await calls.rest("ListStores")).toMatchObject({ code: "INTERNAL" });
  const after = await eventually(async () => {
    const samples = samplesOf(await scrape());
    expect(samples.get(`bookstore_trash_expiring_children{${publishers}}`)).toBe("318");
    return samples;
  });

  // Twenty minutes of the first scrape, and then the second. Without the process's start time,
  // the rules have only the increase to go by.
  const input_series = [...after]
    .filter(([series]) => series.startsWith("bookstore_"))
    .map(([series, value]) => ({
      series,
      values: `${`${before.get(series) ?? "_"} `.repeat(20)}${value}`,
    }));
  const expr = 'count by (alertname) (ALERTS{alertstate="firing"})';
  const exp_samples = ["InternalError", "Purged", "ManyDeleted", "ManyExpiring"].map((name) => ({
    labels: `{alertname="Bookstore${name}"}`,
    value: 1,
  }));
  const promql_expr_test = [
    { eval_time: "19m", expr },
    { eval_time: "20m", expr, exp_samples },
  ];
  const file = join(folder, "real.test.yml");
  const tests = [{ interval: "1m", input_series, promql_expr_test }];
  writeFileSync(file, JSON.stringify({ rule_files: [RULES], tests }));
  expectPromtoolToPass(["test", "rules", file]);
});

test("/metrics passes promtool's checks, and has every metric that the rules read", async () => {
  await calls.grpc("CreatePublisher");
  const text = await scrape();
  expectPromtoolToPass(["check", "metrics"], text);
  const served = [...samplesOf(text).keys()].map((series) => series.replace(/\{.*/, ""));
  const read = readFileSync(RULES, "utf8").match(/\b(bookstore|process)_\w+/g);
  expect(served).toEqual(expect.arrayContaining(read));
});
