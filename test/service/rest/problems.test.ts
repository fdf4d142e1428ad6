import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { expectProblem, serveHttp } from "../../support/http.js";

const http = serveHttp({ deletedStatus: 410 });

describe("with --deleted-status 410", () => {
  test("a deleted path and those below it are Gone, until the undelete", async () => {
    const publisher = await http.create("/publishers", {}, "gone");
    const book = await http.create(`${publisher}/books`);
    await http.ok("DELETE", `${publisher}?force=true`);
    const { delete_time, expire_time } = await http.ok("GET", "/deleted-publishers/gone");
    const variables = { deleted_path: "deleted-publishers/gone", delete_time, expire_time };
    for (const path of [publisher, book, `${publisher}/books`]) {
      const answer = await http.send("GET", path);
      expectProblem(answer, 410, "deleted-publishers/gone");
      expect(answer.json).toMatchObject(variables);
      expect(answer.json.type).toMatch(/\/RESOURCE_DELETED$/);
      expect(answer.headers["cache-control"]).toBe("no-store");
    }
    await http.ok("POST", "/deleted-publishers/gone:undelete");
    await http.ok("GET", book);
  });

  test("what never existed is still 404", async () => {
    const answer = await http.send("GET", "/publishers/never");
    expectProblem(answer, 404, "publishers/never");
    expect(answer.json).not.toHaveProperty("deleted_path");
  });
});

test("a problem quotes little of the input", async () => {
  const long = "x".repeat(5000);
  const answers = [
    await http.send("GET", `/${long}`),
    await http.send("GET", `/publishers/${long}`),
    await http.send("GET", `/publishers?${long}=1`),
    await http.send("GET", `/publishers?filter=${long}`),
    await http.send("POST", "/publishers", { [long]: 1 }),
    await http.send("POST", "/publishers", long),
    await http.send("POST", "/publishers", "{}", { "content-type": long }),
  ];
  for (const { status, text } of answers) {
    expect(String(status)).toMatch(/^4/);
    expect(text.length).toBeLessThan(1000);
  }
});

describe("bytes on the socket", () => {
  const HOST = "Host: localhost\r\nConnection: close";

  async function exchange(request: string) {
    const socket = connect(Number(new URL(http.server.httpUrl).port), "127.0.0.1");
    socket.write(request);
    const [head, body] = (await text(socket)).replace(/^.* 100 .*\r\n\r\n/, "").split("\r\n\r\n");
    const [first, ...lines] = head.toLowerCase().split("\r\n");
    const headers = Object.fromEntries(lines.map((line) => line.split(": ")));
    return { status: Number(first.split(" ")[1]), headers, json: JSON.parse(body) };
  }

  const post = (headers: string, body: string) =>
    `POST /isbns HTTP/1.1\r\n${HOST}\r\n${headers}\r\n\r\n${body}`;

  test.each([
    ["no HTTP at all", "hello\r\n\r\n", 400],
    ["a space in the URL", `GET /publishers?filter=a == 1 HTTP/1.1\r\n${HOST}\r\n\r\n`, 400],
    ["no Host", "GET /publishers HTTP/1.1\r\nConnection: close\r\n\r\n", 400],
    ["a header with no colon", post("Oops", ""), 400],
    ["a length that is no number", post("Content-Length: two", "{}"), 400],
    ["a broken chunk", post("Transfer-Encoding: chunked", "2\r\n{}\r\nzz\r\n"), 400],
    ["an unknown expectation", post("Expect: wonders\r\nContent-Length: 2", "{}"), 417],
    ["headers past the limit", post(`Cookie: ${"x".repeat(66_000)}`, ""), 431],
  ])("%s is a problem too, and stores nothing", async (_, request, status) => {
    const before = await http.ok("GET", "/isbns");
    expectProblem(await exchange(request), status);
    expect(await http.ok("GET", "/isbns")).toEqual(before);
  });

  test.each([
    ["HTTP/1.0 with no Host", "GET /publishers HTTP/1.0\r\n\r\n"],
    ["a whole URL as the target", `GET http://localhost/isbns?skip=1 HTTP/1.1\r\n${HOST}\r\n\r\n`],
    ["chunks", post("Transfer-Encoding: chunked", "1\r\n{\r\n1\r\n}\r\n0\r\n\r\n")],
    ["Expect: 100-continue", post("Expect: 100-continue\r\nContent-Length: 2", "{}")],
    ["Java's offer of h2c", post("Connection: Upgrade\r\nUpgrade: h2c\r\nContent-Length: 2", "{}")],
  ])("%s works", async (_, request) => {
    expect(await exchange(request)).toMatchObject({ status: 200 });
  });
});
