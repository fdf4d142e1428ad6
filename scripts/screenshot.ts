/** Stages an accident with invented data, and saves the README's picture of the console. */

import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { startBookstore } from "../src/exports/testing.js";
import { launchChromium } from "./chromium.js";

const PICTURE = "docs/recover/console.png";
const MINUTE = 60_000;
const PLACES = "Amber Birch Cedar Copper Ember Fable Granite Harbor Juniper Lantern".split(" ");
const THINGS = "Bridge Field Gate Hill Mill Quill Ridge Tower Vale Wharf".split(" ");
const TITLES = ["The Salt Road", "A Winter Atlas", "Letters from the Delta"];

const { privateKey, publicKey } = await generateKeyPair("ES256");
const folder = await mkdtemp(join(tmpdir(), "bookstore-screenshot-"));
const access = { jwks: join(folder, "keys.json"), issuer: "https://issuer.test", audience: "api" };
await writeFile(access.jwks, JSON.stringify({ keys: [await exportJWK(publicKey)] }));
const server = await startBookstore(access).finally(() => rm(folder, { recursive: true }));

function tokenOf(sub: string): Promise<string> {
  const scope = "bookstore.read bookstore.write bookstore.restore bookstore.purge";
  return new SignJWT({ sub, scope, iss: access.issuer, aud: access.audience })
    .setProtectedHeader({ alg: "ES256" })
    .setExpirationTime("7d")
    .sign(privateKey);
}

async function call(caller: string, method: string, path: string, body = {}): Promise<void> {
  const headers = { authorization: `Bearer ${await tokenOf(caller)}` };
  const request = { method, headers, body: JSON.stringify(body) };
  const response = await fetch(`${server.httpUrl}/${path}`, request);
  if (!response.ok) throw new Error(await response.text());
}

/** Makes a publisher with some books, and returns its path. */
async function publish(description: string, books: number): Promise<string> {
  const path = `publishers/${description.toLowerCase().replaceAll(" ", "-")}`;
  await call("editor", "PUT", path, { description });
  for (const [index, title] of TITLES.slice(0, books).entries()) {
    await call("editor", "PUT", `${path}/books/${index + 1}`, { title });
  }
  return path;
}

const discard = (caller: string, path: string) => call(caller, "DELETE", `${path}?force=true`);

async function ordinaryHours(hours: number): Promise<void> {
  for (let turn = 1; turn <= 2 * hours; turn++) {
    server.advanceClock((10 + ((turn * 17) % 41)) * MINUTE);
    for (let draft = 0; draft <= (turn * turn) % 7; draft++) {
      await discard("editor", await publish(`Draft ${draft}`, 0));
    }
  }
}

async function accident(): Promise<void> {
  for (const [wave, kind] of ["Books", "House", "Press"].entries()) {
    const names = PLACES.flatMap((place) => THINGS.map((thing) => `${place} ${thing} ${kind}`));
    const hit = names.slice(0, [55, 100, 37][wave]);
    await Promise.all(hit.map(async (name) => discard("nightly-sync", await publish(name, 0))));
    server.advanceClock(10 * MINUTE);
  }
  await discard("nightly-sync", await publish("Willow Lane Editions", 3));
  const parent = await publish("North Star Press", 3);
  await discard("nightly-sync", `${parent}/books/1`);
  await discard("nightly-sync", parent);
  await publish("North Star Press", 0);
}

async function photograph(): Promise<void> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1180, height: 690 } });
    await page.goto(`${server.httpUrl}/console`);
    await page.getByLabel("Access token").fill(await tokenOf("on-call"));
    await page.keyboard.press("Enter");
    await page.getByRole("button", { name: /^Restore all \d/ }).waitFor();
    await page.screenshot({ path: PICTURE });
  } finally {
    await browser.close();
  }
}

try {
  await ordinaryHours(13);
  await accident();
  await photograph();
  console.error(`Wrote ${PICTURE}`);
} finally {
  await server.stop();
}
