import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { holdStores } from "../../support/hold-stores.js";
import { freePort, listen } from "../../support/loopback.js";
import { sceneOn } from "../../support/scene.js";
import { servedForFile } from "../../support/served.js";
import { eventually } from "../../support/time.js";
import { startTrash, suggested, trash } from "./host.js";

const server = await servedForFile();
const scene = sceneOn(server);

/** Serves the API under `/api`. Once the server has answered, `fault` may drop or replace that. */
async function proxied(fault) {
  const proxy = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const key = headers["idempotency-key"];
    const answer = await fetch(server.httpUrl + url.replace(/^\/api/, ""), {
      method,
      headers: key && { "idempotency-key": key },
      body: method === "POST" ? await buffer(request) : undefined,
    });
    const text = await answer.text();
    const outcome = fault({ url, key, json: JSON.parse(text) });
    if (outcome === "drop") response.destroy();
    else response.writeHead(outcome ?? answer.status).end(outcome ? "<html>" : text);
  });
  return `http://127.0.0.1:${await listen(proxy)}/api/`;
}

test("a lost answer and a server that comes and goes change nothing of the outcome", async () => {
  await scene.lose("publishers/lost", "publishers/lost/books/a");
  const faults = { start: ["drop", 502], wait: ["drop", 503] };
  const url = await proxied(({ url, key }) => {
    if (key) return faults.start.shift();
    return url.endsWith(":wait") ? faults.wait.shift() : undefined;
  });
  const { code, stdout, stderr } = await trash(url, "restore --under publishers/lost --yes");
  expect([code, stdout]).toEqual([0, "Restored 2 deletions.\n"]);
  expect(stderr).toMatch(/Lost the server.*\nThe server is back/);
  expect(faults).toEqual({ start: [], wait: [] });
});

test("Ctrl-C cancels the work, and the suggested command does the rest", async () => {
  await scene.lose("publishers/stop");
  await scene.create("stores/stop", { name: "Stop" });
  await scene.create("stores/stop/items/a", { book: "b", condition: "new", price: 1 });
  await scene.remove("stores/stop/items/a");
  const release = await holdStores(server.mongodbUri);
  const args = "restore --under publishers/stop --under stores/stop --yes";
  const { host, seen, ended } = startTrash(server.httpUrl, args, { columns: 60 });
  await eventually(() => expect(seen.stderr).toMatch(/Restoring █+░+ 1\/2/));
  host.emit("SIGINT");
  const { code, stderr } = await ended;
  await release();
  expect([code, stderr]).toEqual([130, expect.stringContaining("Stopped after 1 of 2")]);
  expect(await scene.trashed("stores/stop")).toEqual(["stores/stop/items/a"]);
  const rest = await trash(server.httpUrl, `${suggested(stderr)} --yes`);
  expect(rest.stdout).toBe("Restored 1 deletion.\n");
});

test("Ctrl-C while the server is away names the operation that goes on", async () => {
  await scene.lose("publishers/away", "publishers/away/books/a");
  const url = await proxied(({ url }) => (url.endsWith(":wait") ? "drop" : undefined));
  const { host, seen, ended } = startTrash(url, "restore --under publishers/away --yes");
  await eventually(() => expect(seen.stderr).toContain("Lost the server"));
  host.emit("SIGINT");
  const { code, stderr } = await ended;
  const [path] = /operations\/\S+/.exec(stderr);
  expect([code, (await scene.get(path)).metadata.total_count]).toEqual([130, 2]);
});

test("a wrong --server says what is wrong with it", async () => {
  for (const [url, why] of [
    [`http://127.0.0.1:${await freePort()}/api/`, "nothing listens there. Start the server"],
    [server.grpcAddress, "Is that the gRPC port?"],
    [`${server.httpUrl}/v9`, "HTTP 404, and serves no trash there"],
    [await proxied(() => 200), "HTTP 200, and serves no trash there"],
    [server.httpUrl.replace("//", "//me:sesame@"), "with no password"],
  ]) {
    const { code, stderr } = await trash(url, "list");
    expect([code, stderr]).toEqual([1, expect.stringContaining(why)]);
    expect(stderr).not.toContain("sesame");
  }
});
