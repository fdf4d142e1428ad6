import { spawn } from "node:child_process";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { send, serveHttp } from "../support/http.js";
import { BUILD_TIMEOUT_MS, goWorkspace } from "./go-tools.js";

const go = await goWorkspace();
const ours = serveHttp();
let gatewayUrl = "";

beforeAll(async () => {
  const plugins = [
    "google.golang.org/protobuf/cmd/protoc-gen-go",
    "google.golang.org/grpc/cmd/protoc-gen-go-grpc",
    "github.com/grpc-ecosystem/grpc-gateway/v2/protoc-gen-grpc-gateway",
  ];
  await go.build(...plugins);
  await go.generate();
  await go.build(".");
  const flags = ["-backend", ours.server.grpcAddress, "-listen", "127.0.0.1:0"];
  const gateway = spawn(go.program("gateway"), flags, { stdio: ["ignore", "pipe", "inherit"] });
  const { value: firstOutput } = await gateway.stdout[Symbol.asyncIterator]().next();
  gatewayUrl = new URL(String(firstOutput)).origin;
  return () => void gateway.kill();
}, BUILD_TIMEOUT_MS);

const theirs = (method: string, path: string, body?, headers?) =>
  send(gatewayUrl, method, path, body, headers);

test("creates, updates, deletes and undeletes a publisher with its book", async () => {
  await theirs("POST", "/publishers?id=acme", { description: "Anvils" });
  const path = "/publishers/acme/books/b";
  await theirs("POST", "/publishers/acme/books?id=b", { title: "T", price: 5, published: true });
  const { json: book, headers } = await theirs("PATCH", path, { price: 0 });
  expect(book).toMatchObject({ title: "T", price: 0, published: true, etag: headers.etag });

  expect((await theirs("DELETE", "/publishers/acme?force=true")).status).toBe(200);
  const { json: missing } = await theirs("GET", path);
  expect(missing.details).toMatchObject([
    { status: 404, extra_details: { value: { deleted_path: "deleted-publishers/acme" } } },
  ]);
  for (const trash of ["/deleted-publishers", "/deleted_publishers"])
    expect((await theirs("GET", trash)).json.results).toMatchObject([{ description: "Anvils" }]);

  const { json: restored } = await theirs("POST", "/deleted-publishers/acme:undelete");
  expect(restored).toMatchObject({ path: "publishers/acme", description: "Anvils" });
  expect((await theirs("GET", path)).json).toEqual(book);
});

test("forwards preconditions and idempotency keys", async () => {
  const create = () => theirs("POST", "/publishers", {}, { "idempotency-key": "once" });
  const { json } = await create();
  expect((await create()).json).toEqual(json);
  const remove = (etag) => theirs("DELETE", `/${json.path}`, undefined, { "if-match": etag });
  expect((await remove('"stale"')).json.details).toMatchObject([{ status: 412 }]);
  expect((await remove(json.etag)).status).toBe(200);
});

describe("the differences that docs/run/grpc-gateway.md lists", () => {
  const withBook = async () => {
    const publisher = await ours.create("/publishers", { description: "D" });
    await ours.create(`${publisher}/books`, { title: "T" }, "b");
    return publisher;
  };

  test.each([
    ["an Apply that creates", "PUT", "/books/new", {}, {}, 201, 200],
    ["Delete", "DELETE", "/books/b", undefined, {}, 204, 200],
    ["children without force", "DELETE", "", undefined, {}, 409, 400],
    ["a failed precondition", "PATCH", "", {}, { "if-match": '"stale"' }, 412, 400],
    ["a fresh GET", "GET", "", undefined, { "if-none-match": "*" }, 304, 200],
    ["HEAD", "HEAD", "", undefined, {}, 200, 501],
    ["a wrong verb", "POST", "", {}, {}, 405, 501],
    ["an unknown field", "POST", "/books", { colour: 1 }, {}, 400, 200],
    ["an unknown parameter", "GET", "?colour=1", undefined, {}, 400, 200],
    ["a byte-order mark", "POST", "/books", "\uFEFF{}", {}, 200, 400],
    ["a trailing slash", "GET", "/books/", undefined, {}, 200, 400],
    ["%2F", "GET", "%2Fbooks%2Fb", undefined, {}, 400, 200],
    ["gzip", "POST", "/books", gzipSync("{}"), { "content-encoding": "gzip" }, 200, 400],
  ])("%s", async (_, method, suffix, body, headers, ourStatus, theirStatus) => {
    const statuses = [];
    for (const via of [ours.send, theirs])
      statuses.push((await via(method, (await withBook()) + suffix, body, headers)).status);
    expect(statuses).toEqual([ourStatus, theirStatus]);
  });

  test("PUT replaces the resource, unless it has an update_mask", async () => {
    const book = `${await withBook()}/books/b`;
    expect((await theirs("PUT", `${book}?update_mask=price`, { price: 1 })).json.title).toBe("T");
    expect((await theirs("PUT", book, { price: 1 })).json.title).toBe("");
  });

  test("the last page has an empty token, and Create no Location", async () => {
    expect((await theirs("GET", "/isbns")).json).toEqual({ results: [], next_page_token: "" });
    expect((await theirs("POST", "/publishers", {})).headers).not.toHaveProperty("location");
  });
});
