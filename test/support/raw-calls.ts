/**
 * Calls by method name over either transport, with the bytes and headers under a test's control.
 */

import http from "node:http";
import https from "node:https";
import { buffer } from "node:stream/consumers";
import { fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import { Client, credentials, Metadata, status } from "@grpc/grpc-js";
import { bookstore } from "../../src/bookstore/definition.js";
import { ProblemError } from "../../src/client/problem-error.js";
import { describeApi } from "./driver/messages.js";

export const api = describeApi(bookstore);
export const TRANSPORTS = ["grpc", "rest"] as const;

const CODES = {
  400: "INVALID_ARGUMENT",
  401: "UNAUTHENTICATED",
  403: "PERMISSION_DENIED",
  404: "NOT_FOUND",
  409: "ALREADY_EXISTS",
  413: "RESOURCE_EXHAUSTED",
  429: "RESOURCE_EXHAUSTED",
  500: "INTERNAL",
  503: "UNAVAILABLE",
  504: "DEADLINE_EXCEEDED",
};

export const { methodNamed } = api;

export function encodeRequest(name: string, request, of = api) {
  const { input } = of.methodNamed(name).descriptor;
  return Buffer.from(toBinary(input, fromJson(input, request)));
}

/** The verb, URL and body of a request in proto3 JSON. */
export function httpFormOf(name: string, request, of = api) {
  const [{ httpMethod, segments, verb, variable, body }] = of.methodNamed(name).routes;
  const { [variable?.field.name]: captured, ...fields } = request;
  const { [body?.name]: resource = {}, ...query } = fields;
  const path = [captured, ...segments.slice(variable?.length ?? 0)].filter(Boolean).join("/");
  const search = body === "*" ? "" : `?${new URLSearchParams(query)}`;
  return {
    method: httpMethod,
    path: `/${path}${verb && `:${verb}`}${search}`,
    body: body && JSON.stringify(body === "*" ? fields : resource),
  };
}

/**
 * Nothing rejects for an error answer: each has a canonical `code`, and a `reason` if it failed.
 */
export function rawCalls({ grpcAddress, httpUrl }, { tls, channel, api: of = api } = {}) {
  const security = tls ? credentials.createSsl(tls.ca, tls.key, tls.cert) : undefined;
  const client = new Client(grpcAddress, security ?? credentials.createInsecure(), channel);
  const web = tls ? https : http;
  const agent = new web.Agent({ keepAlive: true, ...tls });

  async function send(path: string, { body, headers, ...options } = {}) {
    const length = body === undefined ? {} : { "content-length": Buffer.byteLength(body) };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      const settings = { path, agent, headers: { ...length, ...headers }, ...options };
      web.request(httpUrl, settings, resolve).on("error", reject).end(body);
    });
    const text = String(await buffer(response));
    const json = text && /json/.test(response.headers["content-type"]) ? JSON.parse(text) : {};
    const { statusCode } = response;
    return {
      code: statusCode < 400 ? "OK" : CODES[statusCode],
      status: statusCode,
      reason: statusCode < 400 ? undefined : json.type?.replace(/.*\//, ""),
      headers: response.headers,
      body: json,
      text,
    };
  }

  function sendBytes(name: string, bytes: Buffer, { headers, timeoutMs, signal } = {}) {
    const { output } = of.methodNamed(name).descriptor;
    return new Promise((resolve) => {
      let received = {};
      const call = client.makeUnaryRequest(
        `/${of.methodNamed(name).service}/${name}`,
        (same: Buffer) => same,
        (answer) => of.toPlain(output, fromBinary(output, answer)),
        bytes,
        Metadata.fromHttp2Headers(headers ?? {}),
        timeoutMs ? { deadline: Date.now() + timeoutMs } : {},
        (error, body) => {
          if (!error) return resolve({ code: "OK", status: 200, headers: received, body });
          const { problem, reason, variables } = new ProblemError(error);
          const { extraDetails, ...members } = problem ?? { detail: error.details };
          resolve({
            code: status[error.code],
            status: problem?.status,
            reason,
            headers: error.metadata.getMap(),
            body: { ...members, ...variables },
          });
        },
      );
      call.on("metadata", (metadata) => {
        received = metadata.getMap();
      });
      signal?.addEventListener("abort", () => call.cancel());
    });
  }

  return {
    client,
    send,
    sendBytes,
    grpc: (name: string, request = {}, options = {}) =>
      sendBytes(name, encodeRequest(name, request, of), options),
    rest(name: string, request = {}, options = {}) {
      const { path, ...form } = httpFormOf(name, request, of);
      return send(path, { ...form, ...options });
    },
    close() {
      client.close();
      agent.destroy();
    },
  };
}
