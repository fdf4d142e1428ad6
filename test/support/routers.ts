/** Two proxies on loopback, which the driver takes for the `mongos` routers of one cluster. */

import { connect, createServer } from "node:net";
import { BSON } from "mongodb";
import { listen } from "./loopback.js";

const OP_MSG = 2013;
/** Where the document starts in an OP_MSG, an OP_REPLY and the driver's first OP_QUERY. */
const bodyAt = (message) => ({ [OP_MSG]: 21, 1: 36, 2004: 39 })[message.readInt32LE(12)];
const AS_STORED = { promoteValues: false, allowObjectSmallerThanBufferSize: true };

function eachMessage(socket, use) {
  let chunks = [];
  let length = 0;
  socket.on("error", () => {});
  socket.on("data", (chunk) => {
    chunks.push(chunk);
    length += chunk.length;
    while (length >= 4 && length >= Buffer.concat(chunks, 4).readInt32LE(0)) {
      const bytes = Buffer.concat(chunks);
      const message = bytes.subarray(0, bytes.readInt32LE(0));
      length -= message.length;
      chunks = [bytes.subarray(message.length)];
      use(message, BSON.deserialize(message.subarray(bodyAt(message)), AS_STORED));
    }
  });
}

function asRouter(message, { setName, hosts, primary, me, electionId, ...hello }) {
  const body = BSON.serialize({ ...hello, msg: "isdbgrid" });
  const changed = Buffer.concat([message.subarray(0, bodyAt(message)), body]);
  changed.writeInt32LE(changed.length);
  return changed;
}

/** `getMores` says of each whether it came to the router that had opened its cursor. */
export async function behindRouters(mongodbUri) {
  const uri = new URL(mongodbUri);
  const getMores = [];
  async function startRouter() {
    const cursors = new Set();
    const router = createServer((client) => {
      const mongod = connect(Number(uri.port), uri.hostname);
      client.on("close", () => mongod.destroy());
      eachMessage(client, (message, { getMore }) => {
        if (getMore) getMores.push(cursors.has(String(getMore)));
        mongod.write(message);
      });
      eachMessage(mongod, (message, reply) => {
        if (reply.cursor) cursors.add(String(reply.cursor.id));
        client.write(reply.setName ? asRouter(message, reply) : message);
      });
    });
    return `127.0.0.1:${await listen(router)}`;
  }
  const hosts = [await startRouter(), await startRouter()];
  // However slow either looks, the driver picks between the two at random.
  const options = "authSource=admin&localThresholdMS=60000";
  const { username, password, pathname } = uri;
  return { uri: `mongodb://${username}:${password}@${hosts}${pathname}?${options}`, getMores };
}
