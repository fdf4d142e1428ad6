import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { encodeRequest, TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";
import { frame, sendFrames } from "./frames.js";

const MIB = 2 ** 20;
const server = await servedForFile();
const described = (length: number) => ({ publisher: { description: "x".repeat(length) } });

function expectTooLarge(answer) {
  expect(answer).toMatchObject({ code: "RESOURCE_EXHAUSTED", status: 413 });
  expect(answer.body.detail).toContain("1 MiB");
}

function expectInvalid(answer, limit: RegExp) {
  expect(answer.code).toBe("INVALID_ARGUMENT");
  expect(answer.body.detail).toMatch(limit);
}

describe.each(TRANSPORTS)("%s", (transport) => {
  const call = server[transport];

  test("a request may have 1 MiB and no more", async () => {
    const sizeOf = (request) =>
      transport === "grpc"
        ? encodeRequest("CreatePublisher", request).length
        : JSON.stringify(request.publisher).length;
    // An output-only field is ignored, so only the request is large.
    const padded = (length: number) => ({ publisher: { etag: "x".repeat(length) } });
    const room = MIB - (sizeOf(padded(MIB)) - MIB);
    expect((await call("CreatePublisher", padded(room))).code).toBe("OK");
    expectTooLarge(await call("CreatePublisher", padded(room + 1)));
    expectTooLarge(await call("CreatePublisher", padded(8 * MIB)));
  });

  test("a resource cannot grow past 1 MiB in steps", async () => {
    const text = "x".repeat(600_000);
    const { path, etag } = (await call("CreateStore", { store: { name: text } })).body;
    expectInvalid(await call("UpdateStore", { path, store: { description: text } }), /1 MiB/);
    expect((await call("GetStore", { path })).body.etag).toBe(etag);
  });

  test("a filter may have 8 KiB and no more, counted in bytes", async () => {
    const list = (text) => call("ListPublishers", { filter: `description == "${text}"` });
    const room = 8192 - 'description == ""'.length;
    expect((await list("x".repeat(room))).code).toBe("OK");
    expectInvalid(await list("x".repeat(room + 1)), /8 KiB/);
    expectInvalid(await list("é".repeat(4096)), /8 KiB/);
  });

  test("a filter may nest 32 deep and no more", async () => {
    const list = (depth) =>
      call("ListStores", { filter: `${"(".repeat(depth)}name == ""${")".repeat(depth)}` });
    expect((await list(32)).code).toBe("OK");
    expectInvalid(await list(33), /32/);
    expectInvalid(await list(4000), /32/);
  });

  test("an oversized resource fails alone among the writes that arrive with it", async () => {
    const { path } = (await call("CreatePublisher")).body;
    const book = { author: Array(100_000).fill({}), title: "x".repeat(700_000) };
    const small = () => call("CreateBook", { parent: path });
    const answers = await Promise.all([
      small(),
      call("CreateBook", { parent: path, book }),
      call("CreatePublisher", described(2 * MIB)),
      small(),
    ]);
    const codes = answers.map(({ code }) => code);
    expect(codes).toEqual(["OK", "INVALID_ARGUMENT", "RESOURCE_EXHAUSTED", "OK"]);
  });
});

describe("rest", () => {
  const post = (body, headers = {}) =>
    server.send("/publishers", { method: "POST", body, headers });

  test("a gzip bomb is refused", async () => {
    const zipped = (length) => gzipSync(JSON.stringify(described(length).publisher));
    const gzip = { "content-encoding": "gzip" };
    expect((await post(zipped(MIB / 2), gzip)).code).toBe("OK");
    expectTooLarge(await post(zipped(64 * MIB), gzip));
  });

  test("a body of unstated length is cut off at the limit", async () => {
    const body = new Blob([Buffer.alloc(2 * MIB, " ")]).stream();
    const url = `${server.httpUrl}/publishers`;
    expect((await fetch(url, { method: "POST", body, duplex: "half" })).status).toBe(413);
  });

  test("JSON may nest 32 deep and no more", async () => {
    const nested = (depth) => `{"description":${"[".repeat(depth - 1)}${"]".repeat(depth - 1)}}`;
    expectInvalid(await post(nested(32)), /^description must be/);
    expectInvalid(await post(nested(33)), /32/);
    expectInvalid(await post(nested(500_000)), /32/);
  });
});

describe("grpc", () => {
  const whole = frame(encodeRequest("CreatePublisher", {}));
  const zipped = (length) =>
    frame(gzipSync(encodeRequest("CreatePublisher", described(length))), true);

  test.each([
    ["a gzip message", "OK", () => zipped(MIB / 2)],
    ["a gzip bomb", "RESOURCE_EXHAUSTED", () => zipped(64 * MIB)],
    ["a length of 4 GiB", "RESOURCE_EXHAUSTED", () => Buffer.from("00ffffffff", "hex")],
    ["bytes that are not gzip", "INVALID_ARGUMENT", () => frame(Buffer.from("plain"), true)],
    ["half a message", "INVALID_ARGUMENT", () => whole.subarray(0, 3)],
    ["two messages", "INVALID_ARGUMENT", () => Buffer.concat([whole, whole])],
  ])("answers %s with %s", async (_, code, bytes) => {
    expect(await sendFrames(server, bytes())).toEqual({ code, hasDetails: code !== "OK" });
  });
});
