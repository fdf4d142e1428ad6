/** HTTP exactly as it is written: `fetch` would tidy URLs, add headers and refuse a body on GET. */

import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { buffer } from "node:stream/consumers";
import { afterAll, beforeAll, expect } from "vitest";
import { startTestServer, type TestServer } from "./server.js";

export type Answer = Awaited<ReturnType<typeof send>>;

/** A string or bytes are sent as they are, and anything else as JSON. */
export async function send(url: string, method: string, path: string, body?, headers = {}) {
  const isRaw = typeof body === "string" || body instanceof Uint8Array;
  const bytes = body === undefined ? undefined : Buffer.from(isRaw ? body : JSON.stringify(body));
  const usual = bytes && { "content-type": "application/json", "content-length": bytes.length };
  const all = Object.entries({ ...usual, ...headers }).filter(([, value]) => value !== undefined);
  const sent = request(url, { method, path, headers: Object.fromEntries(all) }).end(bytes);
  const [response] = await once(sent, "response");
  const text = (await buffer(response)).toString();
  const json = text && /json/.test(response.headers["content-type"]) ? JSON.parse(text) : undefined;
  return { status: response.statusCode, headers: response.headers, text, json };
}

export const typed = (value?: string) => ({ "content-type": value });

export type Http = ReturnType<typeof serveHttp>;

/** One server for the tests of the enclosing file or `describe`. */
export function serveHttp(...settings: Parameters<typeof startTestServer>) {
  const http = {
    server: undefined as unknown as TestServer,
    send: (method: string, path: string, body?, headers?) =>
      send(http.server.httpUrl, method, path, body, headers),
    /** The body of an answer that must be a success. */
    async ok(method: string, path: string, body?, headers?) {
      const answer = await http.send(method, path, body, headers);
      expect(answer.status, `${method} ${path}: ${answer.text}`).toBeLessThan(300);
      return answer.json;
    },
    /** Creates a resource, and returns its URL's path. */
    async create(collection: string, body = {}, id = `r${randomUUID().slice(0, 8)}`) {
      return `/${(await http.ok("POST", `${collection}?id=${id}`, body)).path}`;
    },
  };
  beforeAll(async () => {
    http.server = await startTestServer(...settings);
  });
  afterAll(() => http.server.stop());
  return http;
}

/** Checks the shape that every error has, and that the detail holds each of `mentions`. */
export function expectProblem(answer: Omit<Answer, "text">, status: number, ...mentions: string[]) {
  expect(answer.json).toMatchObject({
    type: expect.stringMatching(/^https:\/\/\S+\/[A-Z_]+$/),
    status,
    title: expect.stringMatching(/\w/),
    detail: expect.stringMatching(/\w/),
    instance: expect.stringMatching(/^\w+:\S+$/),
  });
  expect([answer.status, answer.headers["content-type"]]).toEqual([
    status,
    "application/problem+json",
  ]);
  for (const mention of mentions) expect(answer.json.detail).toContain(mention);
}
