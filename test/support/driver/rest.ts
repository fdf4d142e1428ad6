/** Sends a request over its HTTP route, and holds the response to the OpenAPI document. */

import { fromJson } from "@bufbuild/protobuf";
import { expect } from "vitest";
import { send as sendHttp } from "../http.js";
import { describeApi } from "./messages.js";
import { responseChecker } from "./openapi.js";
import { Refusal } from "./refusal.js";

export function restTransport({ httpUrl }, definition) {
  const { methodNamed, toPlain, registry } = describeApi(definition);
  let checker: ReturnType<typeof responseChecker> | undefined;

  async function send(name, request, headers) {
    const { routes, descriptor } = methodNamed(name);
    const [route] = routes;
    checker ??= responseChecker(httpUrl);
    const check = await checker;
    const { target, body } = transcode(route, request);
    const answer = await sendHttp(httpUrl, route.httpMethod, target, body, headers);
    const { json, status } = answer;
    check(name, answer);
    if (status >= 300) {
      expect(json.status).toBe(status);
      throw new Refusal(json);
    }
    if (json?.etag) expect(answer.headers.etag).toBe(json.etag);
    const whole = route.responseBody ? { [route.responseBody.name]: json } : (json ?? {});
    return toPlain(descriptor.output, fromJson(descriptor.output, whole, { registry }));
  }
  return { send, close() {} };
}

function transcode({ prefix, segments, variable, verb, body }, request) {
  const { [variable?.field.name]: captured, [body?.name]: resource, ...others } = request;
  const head = variable ? captured.split("/").map(encodeURIComponent) : [];
  const path = `/${[...prefix, ...head, ...segments.slice(variable?.length)].join("/")}${verb && `:${verb}`}`;
  if (body === "*") return { target: path, body: others };
  const { idempotency_key = {}, ...plain } = others;
  const dotted = Object.entries(idempotency_key).map(([k, v]) => [`idempotency_key.${k}`, v]);
  const query = [...Object.entries(plain), ...dotted].filter(([, value]) => value !== "");
  return { target: `${path}?${new URLSearchParams(query)}`, body: resource };
}
