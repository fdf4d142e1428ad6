/** An embedded database in a folder of the test's own, and a little data for it. */

import { spawn } from "node:child_process";
import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { type Document, MongoClient } from "mongodb";
import { onTestFinished } from "vitest";
import { type EmbeddedOptions, findMongod, startEmbedded } from "../../src/embedded/index.js";
import { folderForTest } from "../support/folders.js";
import { listen } from "../support/loopback.js";
import { MONGOD } from "../support/mongod.js";
import { kill } from "./children.js";

const mongod = await findMongod(MONGOD);

/** The name has a space and an accent, as a user's home may. */
export function newSite() {
  const dataDir = folderForTest("bookstore données ");
  const reported: string[] = [];
  async function start(options: Partial<EmbeddedOptions> = {}) {
    const report = (line: string) => reported.push(line);
    const database = await startEmbedded({ dataDir, mongod, report, ...options });
    onTestFinished(database.stop);
    return database;
  }
  return { dataDir, reported, start };
}

export async function using<T>(
  uri: string,
  action: (client: MongoClient) => Promise<T>,
): Promise<T> {
  const client = new MongoClient(uri);
  return action(client).finally(() => client.close());
}

export const books = (client: MongoClient) =>
  client.db("shop").collection<{ _id: string }>("books");
export const add = (uri: string, _id: string) =>
  using(uri, (client) => books(client).insertOne({ _id }, { writeConcern: { w: "majority" } }));
export const titles = (uri: string) => using(uri, (client) => books(client).distinct("_id"));
export const admin = (uri: string, command: Document) =>
  using(uri, (client) => client.db("admin").command(command));
export const portOf = (uri: string) => Number(new URL(uri).port);

/** Starts the database from another process, which leads its own group as a terminal's job does. */
export async function startServer(dataDir: string, afterwards: string) {
  const script = `
    import { MongoClient } from "mongodb";
    import { startEmbedded } from "./src/embedded/index.js";
    const database = await startEmbedded({ ...${JSON.stringify({ dataDir, mongod })}, report() {} });
    const client = new MongoClient(database.uri);
    const books = client.db("shop").collection("books");
    await books.insertOne({ _id: "emma" }, { writeConcern: { w: "majority" } });
    ${afterwards}
    console.log(database.uri);`;
  const server = spawn(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
    detached: true,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => kill(server));
  for await (const uri of createInterface(server.stdout)) return { server, uri };
  throw new Error("the server ended before it was ready");
}

export async function occupy(port: number) {
  const squatter = createServer((socket) => socket.destroy());
  await listen(squatter, port);
  return squatter;
}
