/** One signed-in caller, the same for the release that is recorded and for today's server. */

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { exportJWK, generateKeyPair, SignJWT } from "jose";

const HOUR_MS = 3_600_000;

/**
 * A stored database is written with the server's clock set to the year 2999, and read likewise.
 * So none of its times passes, for the server or for MongoDB's TTL indexes, and none has to be
 * rewritten, which the times inside page tokens and stored answers could not be.
 */
const WRITTEN = Date.UTC(2999, 0, 1);
export const TIMES = {
  written: WRITTEN,
  opened: WRITTEN + HOUR_MS,
  jobsInterrupted: WRITTEN + 2 * HOUR_MS,
  leasesEnded: WRITTEN + 3 * HOUR_MS,
  expired: WRITTEN + 31 * 24 * HOUR_MS,
};

export interface Request {
  /** Such as `GET /publishers`. */
  line: string;
  body?: unknown;
  headers?: Record<string, string>;
}

/** `start` takes the settings of access control, and starts a server. */
export async function visit(start, shortName = "bookstore") {
  const { privateKey, publicKey } = await generateKeyPair("ES256");
  const folder = await mkdtemp(join(tmpdir(), "bookstore-keys-"));
  const access = { jwks: join(folder, "jwks.json"), issuer: "issuer", audience: "bookstore" };
  await writeFile(access.jwks, JSON.stringify({ keys: [await exportJWK(publicKey)] }));
  const server = await start(access);
  const scope = ["read", "write", "restore", "purge"].map((one) => `${shortName}.${one}`).join(" ");
  const token = await new SignJWT({ iss: access.issuer, aud: access.audience, sub: "clerk", scope })
    .setProtectedHeader({ alg: "ES256" })
    .setExpirationTime("1h")
    .sign(privateKey);
  let advanced = 0;

  return {
    server,
    async send({ line, body, headers }: Request) {
      const [method, path] = line.split(" ");
      const response = await fetch(server.httpUrl + path, {
        method,
        headers: { ...headers, authorization: `Bearer ${token}` },
        body: JSON.stringify(body),
      });
      return { status: response.status, body: JSON.parse((await response.text()) || "{}") };
    },
    setClock(time: number) {
      const by = time - Date.now() - advanced;
      advanced += by;
      server.advanceClock(by);
    },
    untilJobsEnd: () =>
      until("the jobs to end", async () => {
        const metrics = await fetch(`${server.httpUrl}/metrics`);
        return (await metrics.text()).includes("_job_backlog 0\n");
      }),
    stop: () => server.stop().finally(() => rm(folder, { recursive: true })),
  };
}

export async function until(what: string, holds: () => Promise<unknown>) {
  const deadline = Date.now() + 30_000;
  while (!(await holds())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(25);
  }
}
