/** Seeded requests that are nearly right: a sound one for some method, with a part of it spoilt. */

import { api, encodeRequest, httpFormOf } from "../support/raw-calls.js";

const ODD = [
  ...["", " ", "-", "*", ".", "..", "/", "//", ":", ",", "%", "%2F", "%00", "%ff", "\\", "`"],
  ...["\0", "\n", '"', "'", "$", "$where", "__proto__", "constructor", "é", "😀", "\ufeff"],
  ...["(", ")", "[", "]", "{", "}", "!", "&&", "||", "?", "-1", "1e999", "9223372036854775808"],
  "a".repeat(300),
];

const JSON_VALUES = [
  ...[null, true, 0, -1, 1.5, 2 ** 31, 1e308, "NaN", "-Infinity", "\ud800", "0000-00-00T00:00:00Z"],
  ...[[], [null], [[]], [{}], {}, { $gt: "" }, { toString: 1 }, { key: 1, first_sent: "x" }],
];

const TEXTS = {
  filter: [
    'path == "publishers/a/books/a" || !(etag.startsWith("x"))',
    'create_time > timestamp("2020-01-01T00:00:00Z") && uid in ["a", "b"]',
    'author.exists(a, a.given_name.contains("a")) && size(isbn) >= 1 && price < 2.5',
    'original_path.endsWith("a") && expire_time != delete_time',
    'has(resource.description) && "latest" in aliases',
    "done == true",
    "",
  ],
  order_by: ["path", "-create_time,uid", "price,-title", "resource.etag", "-delete_time", ""],
  id: ["a", "b", ""],
  target_store: ["stores/a", "stores/b"],
};

const MASKS = ["description", "title,price", "author.givenName", "name", "path"];
const HEADERS = ["if-match", "if-none-match", "idempotency-key", "x-request-id"];

export const BODIES = {
  publisher: { description: "a" },
  book: { title: "a", isbn: ["1"], price: 1, author: [{ given_name: "a" }] },
  book_edition: { display_name: "a" },
  store: { name: "a" },
  item: { condition: "new", price: 1.5 },
  isbn: {},
};

export function malformedRequests(
  seed: number,
  pageTokens: Record<string, string>,
  authorization: string,
) {
  let state = seed;
  function below(limit: number) {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  }
  const pick = (items) => items[below(items.length)];

  function spoilText(text: string) {
    const at = below(text.length + 1);
    const insert = pick([pick(ODD), pick(ODD), "", text.slice(below(text.length))]);
    return (text.slice(0, at) + insert + text.slice(at + below(4))).toWellFormed();
  }

  function spoilBytes(bytes: Buffer) {
    const at = below(bytes.length + 1);
    const noise = Array.from({ length: below(6) }, () => pick([0, 0x80, 0xff, below(256)]));
    const rest = below(5) ? bytes.subarray(at + below(3)) : Buffer.alloc(0);
    return Buffer.concat([bytes.subarray(0, at), Buffer.from(noise), rest]);
  }

  function spoilJson(json) {
    if (typeof json !== "object" || below(4) === 0) return pick(JSON_VALUES);
    if (Array.isArray(json)) return json.map(spoilJson);
    const key = pick([...Object.keys(json), pick([...ODD, "create_time", "idempotency_key"])]);
    return { ...json, [key]: spoilJson(Object.hasOwn(json, key) ? json[key] : {}) };
  }

  function spoiltHeader() {
    const printable = (text: string) =>
      spoilText(text)
        .replace(/[^ -~]/g, "")
        .trim();
    const head = JSON.stringify(spoilJson({ alg: "ES256", kid: "old", typ: "JWT" }));
    const token = authorization.replace(/ [^.]*/, ` ${Buffer.from(head).toString("base64url")}`);
    return pick([
      { [pick(HEADERS)]: printable(pick(['"a", W/"b"', "*"])) },
      { authorization: pick([token, printable(authorization)]) },
    ]);
  }

  function soundRequest({ name, request: { fields }, routes: [{ variable, segments }] }) {
    const request = {};
    for (const { name: field } of fields) {
      if (field in BODIES) request[field] = BODIES[field];
      else if (field in TEXTS) request[field] = pick(TEXTS[field]);
      else if (field === "update_mask" && below(2)) request[field] = pick(MASKS);
      else if (field === "skip" || field === "max_page_size") request[field] = pick([0, 1, 2e9]);
      // Most writes are only previewed, so that the resources that the rest aim at stay there.
      else if (field === "validate_only") request[field] = below(20) > 0;
    }
    if (name in pageTokens && below(2)) {
      Object.assign(request, { filter: "", order_by: "", page_token: pageTokens[name] });
    }
    const pattern = segments.slice(0, variable?.length).join("/");
    const path = pattern.replaceAll("*", () => pick(["a", "a", "a", "a", "b", "-"]));
    return variable ? { ...request, [variable.field.name]: path } : request;
  }

  /** Returns a method's name with `bytes` for gRPC, or a `path` and more for HTTP. */
  return () => {
    const method = pick(api.methods.filter(({ routes }) => routes.length > 0));
    const { name } = method;
    const request = soundRequest(method);
    const part = pick(["text", "text", "text", "bytes", "structure", "header"]);
    const texts = Object.keys(request).filter((key) => typeof request[key] === "string");
    const field = part === "text" ? pick(texts) : undefined;
    const viaGrpc = below(2) === 0;
    // The JSON form of a mask cannot hold a bad path, so over gRPC its bytes are spoilt instead.
    const isMask = viaGrpc && field === "update_mask";
    if (field && !isMask) request[field] = spoilText(request[field]);
    const headers = { authorization, ...(part === "header" && spoiltHeader()) };
    if (viaGrpc) {
      const bytes = encodeRequest(name, request);
      const isSpoilt = isMask || part === "bytes" || part === "structure";
      return { name, headers, bytes: isSpoilt ? spoilBytes(bytes) : bytes };
    }
    const form = httpFormOf(name, request);
    if (!form.body && (part === "bytes" || part === "structure")) form.path = spoilText(form.path);
    else if (part === "bytes") form.body = spoilBytes(Buffer.from(form.body));
    else if (part === "structure") form.body = JSON.stringify(spoilJson(JSON.parse(form.body)));
    return { ...form, headers, path: form.path.replace(/[^!-~]+/g, encodeURIComponent) };
  };
}
