import { expect, test } from "vitest";
import { newDatabaseUri } from "../support/databases.js";
import { newIssuer } from "../support/issuer.js";
import { api, encodeRequest } from "../support/raw-calls.js";
import { serve } from "./children.js";
import { BODIES, malformedRequests } from "./malformed.js";

const REQUESTS = Number(process.env.FUZZ_REQUESTS ?? 1500);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const CALLERS = 16;

const issuer = await newIssuer();
const alice = await issuer.as("alice");

const serveInSmallHeap = (flags = []) =>
  serve(["--mongodb-uri", newDatabaseUri(), "--default-deadline", "5m", ...flags], {
    nodeArguments: ["--max-old-space-size=512"],
  });

/** In every collection, `a` and `c` are live and `b` is deleted. Returns a page token of each. */
async function populate(server) {
  const call = (name, request) => server.grpc(name, request, alice);
  const pageTokens = {};
  for (const { singular, live, deleted } of api.resources) {
    const field = singular.replace("-", "_");
    // A resource with no sample body is still fuzzed, but on an empty collection.
    if (!(field in BODIES)) continue;
    const methodFor = (verb) =>
      api.methods.find(({ action }) => action.verb === verb && action.collection === live).name;
    const parent = live.segments
      .slice(0, -1)
      .map((segment) => `${segment}/a`)
      .join("/");
    const create = (id) => call(methodFor("create"), { parent, id, [field]: BODIES[field] });
    await create("a");
    const { body } = await create("b");
    await create("c");
    if (deleted) await call(methodFor("delete"), { path: body.path });
    const page = await call(methodFor("list"), { parent, max_page_size: 1 });
    pageTokens[methodFor("list")] = page.body.next_page_token;
  }
  return pageTokens;
}

test(`${REQUESTS} malformed requests cause no crash and no INTERNAL`, {
  timeout: 60_000 + REQUESTS * 20,
}, async () => {
  const access = Object.entries(issuer.settings).map(([name, value]) => `--${name}=${value}`);
  const server = await serveInSmallHeap(access);
  const next = malformedRequests(SEED, await populate(server), alice.headers.authorization);
  const faults = [];
  const counts = {};
  let sent = 0;
  async function caller() {
    while (sent++ < REQUESTS) {
      const { name, bytes, path, ...options } = next();
      const answer = await (name
        ? server.sendBytes(name, bytes, options)
        : server.send(path, options));
      const outcome = answer.code === "OK" ? "OK" : answer.reason;
      counts[outcome] = (counts[outcome] ?? 0) + 1;
      if (outcome && answer.status < 500) continue;
      faults.push({ name, bytes: bytes?.toString("hex"), path, ...options, answer: answer.body });
    }
  }
  await Promise.all(Array.from({ length: CALLERS }, caller));
  if (process.env.FUZZ_REQUESTS) console.log(counts);

  const { code, stdout } = await server.stop();
  const errors = stdout.split("\n").filter((line) => line.includes('"level":"error"'));
  expect({ faults: faults.slice(0, 5), errors: errors.slice(0, 5), code }).toEqual({
    faults: [],
    errors: [],
    code: 0,
  });
  // The requests got as far as each parser, and as far as the database.
  const reached = [
    "UNAUTHENTICATED",
    "INVALID_FILTER",
    "INVALID_PAGE_TOKEN",
    "INVALID_MESSAGE",
    "INVALID_BODY",
    "OK",
  ];
  expect(Object.keys(counts)).toEqual(expect.arrayContaining(reached));
});

test("many requests of 1 MiB of empty messages at once do not exhaust the heap", async () => {
  const server = await serveInSmallHeap();
  await server.grpc("CreatePublisher", { id: "a" });
  const withAuthors = (count) => ({
    parent: "publishers/a",
    book: { author: Array(count).fill({}) },
  });
  const bytes = encodeRequest("CreateBook", withAuthors(520_000));
  const body = JSON.stringify(withAuthors(340_000).book);
  const answers = await Promise.all([
    ...Array.from({ length: 40 }, () => server.sendBytes("CreateBook", bytes)),
    ...Array.from({ length: 4 }, () =>
      server.send("/publishers/a/books", { method: "POST", body }),
    ),
  ]);
  const refusals = ["INVALID_ARGUMENT", "RESOURCE_EXHAUSTED"];
  expect(answers.filter(({ code }) => !refusals.includes(code))).toEqual([]);
  expect((await server.grpc("CreateBook", withAuthors(1000))).code).toBe("OK");
}, 180_000);
