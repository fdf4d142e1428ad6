import { expect, test } from "vitest";
import { encodeRequest } from "../../support/raw-calls.js";
import { servedForFile } from "../../support/served.js";
import { frame, sendFrames } from "./frames.js";

const server = await servedForFile();
let count = 0;

/** The code of a CreatePublisher with these headers, and whether it made the publisher. */
async function create(headers) {
  const id = `p${count++}`;
  const request = frame(encodeRequest("CreatePublisher", { id }));
  const { code } = await sendFrames(server, request, true, headers);
  const wasFree = (await server.grpc("CreatePublisher", { id })).code === "OK";
  return { code, ran: !wasFree };
}

test.each([
  { "content-type": "application/grpc-web" },
  { "content-type": "application/grpc-web+proto" },
  { "content-type": "application/grpc-web-text" },
  { "content-type": "application/grpc+json" },
  { "content-type": "application/json" },
  { "content-type": undefined },
  { ":method": "PUT" },
])("a call with %o is refused before it runs", async (headers) => {
  expect(await create(headers)).toEqual({ code: "INVALID_ARGUMENT", ran: false });
});

test.each([
  { "content-type": "application/grpc+proto" },
  { "content-type": "application/grpc; charset=utf-8" },
  // Python and C++ send the first for "no limit". Each is negative in 32-bit milliseconds.
  { "grpc-timeout": "27000H" },
  { "grpc-timeout": "597H" },
  { "grpc-timeout": "35792M" },
  { "grpc-timeout": "2147484S" },
])("a call with %o is served", async (headers) => {
  expect(await create(headers)).toEqual({ code: "OK", ran: true });
});
