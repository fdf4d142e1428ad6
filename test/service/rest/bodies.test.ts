import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { expectProblem, serveHttp, typed } from "../../support/http.js";

const http = serveHttp();

const TEXT = "Éditions “Œuvre” – 5 €";
const JSON_TEXT = JSON.stringify({ description: TEXT }, null, 2);
const BOM = "\uFEFF";
const utf16le = (text: string) => Buffer.from(text, "utf16le");
const utf16be = (text: string) => utf16le(text).swap16();
const bytes = (description: string) => Buffer.from(`{"description":"${description}"}`, "latin1");
const WINDOWS_1252 = bytes("\xc9ditions \x93\x8cuvre\x94 \x96 5 \x80");
const charset = (name: string) => typed(`application/json; charset=${name}`);
const coding = (value: string) => ({ "content-encoding": value });

test.each([
  ["curl's default content type", JSON_TEXT, typed("application/x-www-form-urlencoded")],
  ["fetch's default content type", JSON_TEXT, typed("text/plain;charset=UTF-8")],
  ["no content type", JSON_TEXT, typed()],
  ["a content type in capitals", JSON_TEXT, typed('Application/JSON; Charset="UTF-8"')],
  ["CRLF line ends", `${JSON_TEXT}\n`.replaceAll("\n", "\r\n"), {}],
  ["a UTF-8 mark", BOM + JSON_TEXT, {}],
  ["a UTF-16LE mark, as PowerShell's > writes", utf16le(`${BOM}${JSON_TEXT}\r\n`), {}],
  ["a UTF-16BE mark", utf16be(BOM + JSON_TEXT), {}],
  ["a mark that contradicts the charset", utf16le(BOM + JSON_TEXT), charset("utf-8")],
  ["UTF-16LE with no mark", utf16le(JSON_TEXT), {}],
  ["UTF-16BE declared as utf-16", utf16be(JSON_TEXT), charset("utf-16")],
  ["a declared code page", WINDOWS_1252, charset("windows-1252")],
  ["gzip", gzipSync(JSON_TEXT), coding("gzip")],
  ["gzip of UTF-16", gzipSync(utf16le(BOM + JSON_TEXT)), coding("GZIP")],
  ["deflate", deflateSync(JSON_TEXT), coding("deflate")],
  ["brotli", brotliCompressSync(JSON_TEXT), coding("br")],
])("a body with %s is read", async (_, body, headers) => {
  const { path } = await http.ok("POST", "/publishers", body, headers);
  expect((await http.ok("GET", `/${path}`)).description).toBe(TEXT);
});

test.each([
  ["an undeclared code page", WINDOWS_1252, {}, 400, "UTF-8"],
  ["half a UTF-8 character", bytes("\xe2\x82"), {}, 400, "UTF-8"],
  ["a surrogate in UTF-8", bytes("\xed\xa0\x80"), {}, 400, "UTF-8"],
  ["an escaped lone surrogate", bytes("\\ud800"), {}, 400, "description"],
  ["a lone surrogate in UTF-16", utf16le(`${BOM}{"description":"\ud800"}`), {}, 400, "utf-16"],
  ["an odd length in UTF-16", utf16le(`${BOM}{} `).subarray(0, -1), {}, 400, "utf-16"],
  ["a high byte in ASCII", bytes("\xe9"), charset("us-ascii"), 400, "ascii"],
  ["half a Shift JIS character", bytes("\x82"), charset("shift_jis"), 400, "shift_jis"],
  ["UTF-32", Buffer.from("fffe00007b0000007d000000", "hex"), {}, 415, "UTF-32"],
  ["an unknown charset", "{}", charset("klingon"), 415, "klingon"],
  ["another media type", "<a/>", typed("application/xml"), 415, "application/json"],
  ["a JSON Patch", "[]", typed("application/json-patch+json"), 415, "json-patch"],
  ["an unknown coding", "{}", coding("compress"), 415, "compress"],
  ["gzip that is not declared", gzipSync("{}"), {}, 400, "Content-Encoding"],
  ["gzip that is cut short", gzipSync(JSON_TEXT).subarray(0, -4), coding("gzip"), 400, "gzip"],
  ["a form", "description=x", typed("application/x-www-form-urlencoded"), 400, "JSON"],
  ["JSON that is cut short", '{"description":"x"', {}, 400, "JSON"],
  ["quotes that a shell removed", "{description:x}", {}, 400, "JSON"],
  ["two objects", "{}{}", {}, 400, "JSON"],
  ["a list", "[{}]", {}, 400, "object"],
  ["null", "null", {}, 400, "object"],
  ["JSON encoded twice", JSON.stringify(JSON_TEXT), {}, 400, "object"],
])("a body with %s is refused, and stores nothing", async (_, body, headers, status, mention) => {
  expectProblem(await http.send("POST", "/publishers?id=refused", body, headers), status, mention);
  expect((await http.ok("GET", "/publishers/refused:inspect")).state).toBe("ABSENT");
});

test.each([
  ["no body", undefined, {}],
  ["no bytes of any type", "", typed("multipart/form-data")],
  ["a line end", "\r\n", {}],
  ["only a mark", utf16le(BOM), {}],
])("a custom method accepts %s", async (_, body, headers) => {
  const publisher = await http.create("/publishers");
  await http.ok("POST", `${publisher}:purge`, body, headers);
  expectProblem(await http.send("GET", publisher), 404);
});

test("a body on GET or DELETE is ignored, unless it asks for a dry run", async () => {
  const publisher = await http.create("/publishers");
  await http.create(`${publisher}/books`);
  await http.ok("GET", publisher, "not JSON", typed("application/xml"));
  expectProblem(await http.send("DELETE", publisher, { force: true }), 409);
  await http.ok("DELETE", `${publisher}?force=true`, "not JSON");
});

test("a body may repeat the URL's ID, as Terraform's does, but name no other", async () => {
  const { path } = await http.ok("POST", "/publishers?id=same", { id: "same" });
  expect(path).toBe("publishers/same");
  await http.ok("PATCH", `/${path}`, { id: "same", description: "changed" });
  expect((await http.ok("PUT", `/${path}`, { id: "same" })).description).toBe("changed");
  expectProblem(await http.send("PATCH", `/${path}`, { id: "other" }), 400, "id differs");
  expectProblem(await http.send("POST", "/publishers?id=a", { id: "b" }), 400, "id differs");
  expectProblem(await http.send("POST", "/publishers", { id: "b" }), 400, "?id=");
});
