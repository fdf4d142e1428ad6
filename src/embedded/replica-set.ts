import { setTimeout as sleep } from "node:timers/promises";
import { type Db, MongoClient } from "mongodb";
import { replicaSetName } from "./mongod-arguments.js";
import { loopback } from "./port.js";
import { errorCode } from "./report.js";

export type Secrets = { password: string; key: string };

const user = "bookstore";
const authenticationFailed = 18;
const notYetInitialized = 94;

export function connectionUri(port: number, { password }: Pick<Secrets, "password">): string {
  return `mongodb://${user}:${password}@${loopback}:${port}/?authSource=admin&directConnection=true`;
}

/**
 * Brings a starting mongod to where `connectionUri` can write, and tries until `signal` aborts.
 *
 * Each step looks at what is there and adds what is missing, so a first start, a restart, a new
 * port and a set-up that was cut short all take the same path. It signs in as a member of the set,
 * with the key file, because that works in every one of those states.
 */
export async function prepareReplicaSet(port: number, secrets: Secrets, signal: AbortSignal) {
  const host = `${loopback}:${port}`;
  const member = new MongoClient(`mongodb://${host}/?directConnection=true`, {
    auth: { username: "__system", password: secrets.key },
    authSource: "local",
    // The default notices a server that has begun to listen only after half a second.
    minHeartbeatFrequencyMS: 20,
    serverSelectionTimeoutMS: 250,
    socketTimeoutMS: 10_000,
  });
  let obstacle: unknown = "it did not become primary";
  try {
    while (!signal.aborted) {
      try {
        const admin = (await member.connect()).db("admin");
        if ((await admin.command({ hello: 1 })).isWritablePrimary) {
          return await ensureUser(admin, port, secrets);
        }
        await ensureMembership(admin, host);
      } catch (error) {
        // Not listening yet, still recovering, or between states: all pass by themselves.
        obstacle = error;
      }
      await sleep(20);
    }
    throw obstacle;
  } finally {
    await member.close();
  }
}

async function ensureMembership(admin: Db, host: string): Promise<void> {
  const members = [{ _id: 0, host }];
  try {
    const { config } = await admin.command({ replSetGetConfig: 1 });
    if (config.members[0].host === host) return;
    // On a new port mongod does not find itself in its own set, so there is no primary to ask.
    await admin.command({ replSetReconfig: { ...config, members }, force: true });
  } catch (error) {
    if (errorCode(error) !== notYetInitialized) throw error;
    await admin.command({ replSetInitiate: { _id: replicaSetName, members } });
  }
}

async function ensureUser(admin: Db, port: number, secrets: Secrets): Promise<void> {
  const { users } = await admin.command({ usersInfo: user });
  if (users.length > 0 && (await canSignIn(connectionUri(port, secrets)))) return;
  await admin.command({
    [users.length > 0 ? "updateUser" : "createUser"]: user,
    pwd: secrets.password,
    roles: ["root"],
    mechanisms: ["SCRAM-SHA-256"],
    writeConcern: { w: "majority" },
  });
}

async function canSignIn(uri: string): Promise<boolean> {
  const client = new MongoClient(uri, { serverSelectionTimeoutMS: 1000 });
  try {
    await client.connect();
    return true;
  } catch (error) {
    if (errorCode(error) === authenticationFailed) return false;
    throw error;
  } finally {
    await client.close();
  }
}
