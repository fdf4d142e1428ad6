import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { buildRequest } from "../../../src/rest/request/build.js";
import { expectProblem, serveHttp, typed } from "../../support/http.js";
import { methodNamed } from "../../support/raw-calls.js";

const http = serveHttp();

const ASKS = '{"validate_only":true}';
const TWICE = '{"validate_only":true,"validate_only":false}';

/** The answer to erasing a new deletion, and whether that deletion outlived the call. */
async function erase(query: string, body, headers = {}) {
  const publisher = await http.create("/publishers");
  await http.ok("DELETE", publisher);
  const deletion = publisher.replace("/", "/deleted-");
  const answer = await http.send("DELETE", deletion + query, body, headers);
  // Writes take turns, so a stray erase would be through after this one.
  await http.create("/isbns");
  return { answer, kept: (await http.send("GET", deletion)).status === 200 };
}

test.each([
  ["curl -d", "", ASKS, typed("application/x-www-form-urlencoded")],
  ["camel case", "", { validateOnly: true }, {}],
  ["other members", "", { validate_only: true, force: 1, colour: "red" }, {}],
  ["two spellings that disagree", "", { validate_only: false, validateOnly: true }, {}],
  ["an escape in its name", "", '{"validate\\u005fonly":true}', {}],
  ["a query that says no", "?validate_only=false", ASKS, {}],
  ["a body that says no", "?validate_only=true", { validate_only: false }, {}],
  ["UTF-16", "", Buffer.from(`\uFEFF${ASKS}`, "utf16le"), {}],
  ["gzip", "", gzipSync(ASKS), { "content-encoding": "gzip" }],
  ["chunks", "", ASKS, { "content-length": undefined, "transfer-encoding": "chunked" }],
])("a DELETE that asks for a dry run with %s is one", async (_, query, body, headers) => {
  expect(await erase(query, body, headers)).toMatchObject({ answer: { status: 204 }, kept: true });
});

test.each([
  ["a form", "validate%5Fonly=true", {}, 400],
  ["quotes that a shell removed", "{validate_only:true}", {}, 400],
  ["JSON that is cut short", '{"validateOnly":true', {}, 400],
  ["JSON encoded twice", JSON.stringify(ASKS), {}, 400],
  ["a string for true", { validate_only: "true" }, {}, 400],
  ["the key twice", TWICE, {}, 400],
  ["the key in an inner object", { options: { validate_only: true } }, {}, 400],
  ["another spelling", { ValidateOnly: true }, {}, 400],
  ["Kubernetes' word", { dryRun: ["All"] }, {}, 400],
  ["broken UTF-16", Buffer.from("{validate_only}", "utf16le"), {}, 400],
  ["gzip that is not declared", gzipSync(ASKS), {}, 400],
  ["no length", ASKS, { "content-length": undefined }, 400],
  ["an unknown coding", ASKS, { "content-encoding": "zstd" }, 415],
  ["another media type", "<validate_only/>", typed("application/xml"), 415],
])("a DELETE that may be asking for one with %s is refused", async (_, body, headers, status) => {
  const { answer, kept } = await erase("", body, headers);
  expectProblem(answer, status);
  expect(kept).toBe(true);
});

test.each([
  ["false", { validate_only: false }],
  ["null", { validateOnly: null }],
  ["the words in a value", { description: 'say "validate_only": true' }],
])("a DELETE whose body has %s is real", async (_, body) => {
  expect(await erase("", body)).toMatchObject({ answer: { status: 204 }, kept: false });
});

test("no other write changes anything when its body asks for a dry run", async () => {
  const publisher = await http.create("/publishers");
  const before = await http.ok("GET", publisher);
  await http.ok("DELETE", publisher, ASKS);
  await http.ok("POST", `${publisher}:purge?validate_only=false`, ASKS);
  expectProblem(await http.send("POST", `${publisher}:purge`, TWICE), 400, "dry run");
  const body = { description: "changed", validateOnly: true };
  for (const verb of ["PATCH", "PUT"])
    expectProblem(await http.send(verb, publisher, body), 400, "?validate_only=");
  expect(await http.ok("GET", publisher)).toEqual(before);

  expectProblem(await http.send("POST", "/publishers?id=dry", body), 400, "?validate_only=");
  expectProblem(await http.send("GET", "/publishers/dry"), 404);
  expectProblem(await http.send("POST", "/operations/any:cancel", ASKS), 400, "validate_only");
});

test("a DELETE whose method has no validate_only refuses a dry run", () => {
  const [route] = methodNamed("DeletePublisher").routes;
  const match = { method: methodNamed("CancelOperation"), route, captured: "operations/a" };
  expect(() => buildRequest(match, "", { validate_only: true })).toThrow("validate_only is not");
});
