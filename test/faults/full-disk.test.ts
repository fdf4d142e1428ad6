/** The disk under the embedded database fills up. */

import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { connectBookstore } from "../../src/exports/client.js";
import { serveInProcess, spawnCli } from "../support/cli.js";
import { OPEN_CODES } from "./clients/history.js";
import { outcomeOf } from "./clients/transports.js";
import { canMount, mountSmallDisk } from "./cluster/small-disk.js";
import { until } from "./until.js";

const SAYS_FULL = /The disk that holds \S+ is full/;

async function setUp() {
  const disk = await mountSmallDisk(700);
  const flags = ["--data-dir", join(disk.folder, "data")];
  async function serve() {
    const server = await serveInProcess(flags, disk);
    const grpc = connectBookstore(server.grpcAddress);
    onTestFinished(async () => {
      grpc.close();
      await server.stop();
    });
    const readiness = async () => (await fetch(`${server.httpUrl}/readyz`)).status;
    return { ...server, grpc, readiness };
  }
  return { disk, serve, check: () => spawnCli(["check", ...flags], disk).exited };
}

/** Creates a publisher with a book and deletes it, again and again, until a call fails. */
async function writeUntilRefused({ grpc }, tag: string) {
  const deleted = [];
  try {
    for (;;) {
      const id = `${tag}-${deleted.length}`;
      const description = randomBytes(300_000).toString("base64");
      const publisher = await grpc.createPublisher({ id, publisher: { description } });
      const book = await grpc.createBook({ parent: publisher.path, book: { title: id } });
      await grpc.deletePublisher({ path: publisher.path, force: true });
      deleted.push({ publisher, book });
    }
  } catch (error) {
    return { deleted, code: outcomeOf(error).code };
  }
}

async function expectRestorable({ grpc }, { publisher, book }) {
  const restored = await grpc.undeleteDeletedPublisher({ path: `deleted-${publisher.path}` });
  expect(restored.publisher).toEqual(publisher);
  expect(await grpc.getBook({ path: book.path })).toEqual(book);
}

test.runIf(canMount)("a full disk stops the writes, says why, and loses nothing", async () => {
  const { disk, serve, check } = await setUp();
  const server = await serve();
  await disk.fill();
  const writers = await Promise.all(["a", "b", "c"].map((tag) => writeUntilRefused(server, tag)));
  for (const { code } of writers) expect(OPEN_CODES).toContain(code);
  await until("the cause", () => SAYS_FULL.test(server.output.stderr));
  expect(await server.readiness()).toBe(503);

  await disk.free();
  await until("readiness", async () => (await server.readiness()) === 200);
  const acknowledged = writers.flatMap(({ deleted }) => deleted);
  expect(acknowledged).not.toEqual([]);
  for (const tree of acknowledged) await expectRestorable(server, tree);
  expect(server.output.stdout).not.toMatch(/"level":"(error|fatal)"/);
  expect(await check()).toMatchObject({ code: 0 });
});

test.runIf(canMount)("a first start on a full disk says why, and the next one works", async () => {
  const { disk, serve } = await setUp();
  await disk.fill();
  await expect(serve()).rejects.toThrow(SAYS_FULL);

  await disk.free();
  expect(await (await serve()).readiness()).toBe(200);
});
