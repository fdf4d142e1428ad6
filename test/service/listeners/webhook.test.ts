import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test } from "vitest";
import { resolveSettings } from "../../../src/server/settings.js";
import { ownDeployment } from "../../support/driver/deployment.js";
import { pathsOf } from "../../support/driver/paths.js";
import { eventually } from "../../support/time.js";
import { expectNoDeliveries, withResolvers } from "./scene.js";

const webhookSecret = `whsec_${randomBytes(32).toString("base64")}`;

/** `answer` gives the status of the nth post, or never. */
async function startReceiver(answer) {
  const posts = [];
  const receiver = createServer(async (request, response) => {
    posts.push({ url: request.url, headers: request.headers, body: await text(request) });
    response.writeHead(await answer(posts.length), { location: "/elsewhere" }).end();
  }).listen(0, "127.0.0.1");
  await once(receiver, "listening");
  onTestFinished(() => {
    receiver.closeAllConnections();
    receiver.close();
  });
  return { posts, webhook: `http://127.0.0.1:${receiver.address().port}/hook?key=hidden` };
}

test("a post is signed, is the history's change, and is repeated after a redirect", async (context) => {
  const { posts, webhook } = await startReceiver((count) => (count === 1 ? 307 : 204));
  const settings = { webhook, webhookSecret, logLevel: "debug" };
  const { REST: api, db, logs, httpUrl } = await ownDeployment(context).start(settings);
  const created = await api.create("publishers/a", { description: 'Ünï \u2028 "' });
  await api.update("publishers/a", { description: "second" });
  await expectNoDeliveries(db);

  const events = posts.map(({ body, headers }) => new Webhook(webhookSecret).verify(body, headers));
  const [update, create] = (await (await fetch(`${httpUrl}/history`)).json()).results;
  const resource = { "@type": "type.googleapis.com/example.bookstore.v1.Publisher", ...created };
  const first = {
    type: "publisher.created",
    timestamp: create.change_time,
    data: { ...create, resource },
  };
  expect(events).toEqual([
    first,
    first,
    { type: "publisher.updated", timestamp: update.change_time, data: update },
  ]);
  expect(posts.map(({ headers }) => `history/${headers["webhook-id"]}`)).toEqual(
    pathsOf([create, create, update]),
  );
  expect(new Set(posts.map(({ url }) => url))).toEqual(new Set(["/hook?key=hidden"]));
  expect(JSON.stringify(logs)).toContain("HTTP 307");
  expect(JSON.stringify(logs)).not.toContain(webhookSecret.slice(6));
  expect(JSON.stringify(logs)).not.toContain("hidden");
});

test("calls are answered while the receiver answers nothing", async (context) => {
  const held = withResolvers();
  const { posts, webhook } = await startReceiver(() => held.promise);
  const { gRPC: api, db } = await ownDeployment(context).start({ webhook, webhookSecret });
  await api.create("publishers/a");
  await eventually(() => expect(posts).toHaveLength(1));
  await api.delete("publishers/a");
  expect(posts).toHaveLength(1);
  held.resolve(200);
  await expectNoDeliveries(db);
  expect(posts).toHaveLength(2);
});

test.each([
  [{ webhook: "http://127.0.0.1:1" }, "go together"],
  [{ webhook: "http://user:password@127.0.0.1:1", webhookSecret }, "no user or password"],
  [{ webhook: "http://127.0.0.1:1", webhookSecret: "whsec_password" }, "24 or more"],
])("the settings %j are refused", (settings, advice) => {
  expect(() => resolveSettings(settings)).toThrow(advice);
});
