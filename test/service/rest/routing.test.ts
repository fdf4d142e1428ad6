import { describe, expect, test } from "vitest";
import { expectProblem, serveHttp } from "../../support/http.js";

const http = serveHttp();

describe("statuses and headers", () => {
  test("Create is 200 with Location and ETag", async () => {
    const { status, headers, json } = await http.send("POST", "/publishers", {});
    expect(status).toBe(200);
    expect(headers).toMatchObject({ location: `/${json.path}`, etag: json.etag });
    expect(headers["content-type"]).toBe("application/json");
  });

  test("Apply is 201 with Location when it creates, and then 200 without", async () => {
    const first = await http.send("PUT", "/publishers/applied", {});
    const second = await http.send("PUT", "/publishers/applied", { description: "b" });
    expect([first.status, first.headers.location]).toEqual([201, "/publishers/applied"]);
    expect([second.status, second.headers.location]).toEqual([200, undefined]);
  });

  test("Delete is 409 with children, and 204 with no body when forced", async () => {
    const publisher = await http.create("/publishers");
    await http.create(`${publisher}/books`);
    expectProblem(await http.send("DELETE", publisher), 409, "force");
    const forced = await http.send("DELETE", `${publisher}?force=true`);
    expect(forced).toMatchObject({ status: 204, text: "" });
  });

  test("Undelete answers with the resource itself, and its Location", async () => {
    await http.ok("DELETE", await http.create("/publishers", { description: "d" }, "back"));
    const answer = await http.send("POST", "/deleted-publishers/back:undelete", { id: "again" });
    expect(answer).toMatchObject({
      status: 200,
      headers: { location: "/publishers/again", etag: answer.json.etag },
      json: { path: "publishers/again", description: "d" },
    });
  });

  test("a replayed Apply repeats its 201 and its Location", async () => {
    const apply = () => http.send("PUT", "/publishers/replayed", {}, { "idempotency-key": "k" });
    const { json } = await apply();
    const headers = { location: "/publishers/replayed" };
    expect(await apply()).toMatchObject({ status: 201, headers, json });
  });

  test.each(["GET", "HEAD"])("a fresh %s is 304 with the ETag, a stale one 200", async (method) => {
    const publisher = await http.create("/publishers");
    const { etag } = await http.ok("GET", publisher);
    const read = (tags) => http.send(method, publisher, undefined, { "if-none-match": tags });
    for (const tags of [etag, `W/${etag}`, `"other", ${etag}`, "*"])
      expect(await read(tags)).toMatchObject({ status: 304, text: "", headers: { etag } });
    await http.ok("PATCH", publisher, { description: "new" });
    expect((await read(etag)).status).toBe(200);
  });

  test("a failed precondition is 412, and a date precondition 400", async () => {
    const publisher = await http.create("/publishers");
    expectProblem(await http.send("PATCH", publisher, {}, { "if-match": '"old"' }), 412);
    const since = { "if-unmodified-since": new Date().toUTCString() };
    expectProblem(await http.send("PATCH", publisher, {}, since), 400, "if-unmodified-since");
  });
});

describe("HTTP methods", () => {
  test.each([
    ["DELETE", "/publishers", "GET HEAD POST"],
    ["POST", "/publishers/a", "DELETE GET HEAD PATCH PUT"],
    ["DELETE", "/isbns/a", "GET HEAD"],
    ["PUT", "/stores/a", "DELETE GET HEAD PATCH"],
    ["GET", "/deleted-publishers/a:undelete", "POST"],
    ["PATCH", "/deleted-publishers/a", "DELETE GET HEAD"],
    ["OPTIONS", "/publishers/a:inspect", "GET HEAD"],
    ["POST", "/openapi.json", "GET HEAD"],
  ])("%s %s is 405, and allows %s", async (method, path, allowed) => {
    const answer = await http.send(method, path);
    expectProblem(answer, 405);
    expect(answer.headers.allow.split(", ").sort().join(" ")).toBe(allowed);
  });

  test("HEAD is GET without the body", async () => {
    const publisher = await http.create("/publishers");
    const others = ["/publishers", "/publishers/absent", "/openapi.json", "/docs", "/healthz"];
    for (const path of [publisher, `${publisher}:inspect`, `${publisher}/revisions`, ...others]) {
      const get = await http.send("GET", path);
      const head = await http.send("HEAD", path);
      expect([head.status, head.text], path).toEqual([get.status, ""]);
      for (const name of ["content-type", "content-length", "etag"])
        expect(head.headers[name], `${name} of ${path}`).toBe(get.headers[name]);
    }
  });
});

describe("paths", () => {
  test.each(["//", "/v1/publishers", "/Publishers", "//publishers", "/publishers/a:restore"])(
    "%s is no route",
    async (path) => expectProblem(await http.send("GET", path), 404, "No route"),
  );

  test("both spellings list the trash", async () => {
    await http.ok("DELETE", await http.create("/publishers"));
    const hyphenated = await http.ok("GET", "/deleted-publishers");
    expect(hyphenated.results).not.toEqual([]);
    expect(await http.ok("GET", "/deleted_publishers")).toEqual(hyphenated);
  });

  test("%2F is not a separator", async () => {
    const book = await http.create(`${await http.create("/publishers", {}, "p")}/books`, {}, "b");
    for (const path of ["p%2Fbooks%2Fb", "p%2fbooks%2fb", "p%252Fbooks%252Fb"])
      expectProblem(await http.send("DELETE", `/publishers/${path}`), 400, "an ID is");
    expectProblem(await http.send("GET", "/publishers%2Fp"), 404, "No route");
    await http.ok("GET", book);
  });

  test("escaped letters, a trailing slash and %3A before a known verb are read", async () => {
    await http.create("/publishers", {}, "abc");
    for (const path of ["/publishers/%61b%63", "/%70ublishers/abc", "/publishers/abc/"])
      expect((await http.ok("GET", path)).path).toBe("publishers/abc");
    for (const verb of ["%3Ainspect", "%3ainspect", ":inspect/"])
      expect((await http.ok("GET", `/publishers/abc${verb}`)).state).toBe("ACTIVE");
    expect(await http.ok("GET", "/publishers/?max_page_size=1")).toHaveProperty("results");
  });

  test.each(["a%3Aother", "a%20b", "A", "..", "%00", "%E2%82%AC", "a:", "-"])(
    "the ID %s is refused with the rule",
    async (id) => expectProblem(await http.send("GET", `/publishers/${id}`), 400, "an ID is"),
  );

  test.each(["/publishers/%", "/publishers/%FF", "/publishers?filter=%E9", "/publishers?%zz=1"])(
    "%s is not percent-encoded UTF-8",
    async (path) => expectProblem(await http.send("GET", path), 400, "UTF-8"),
  );
});

describe("query parameters", () => {
  test("lowerCamelCase works, and the last page has no token", async () => {
    const publisher = await http.create("/publishers");
    const list = `${publisher}/books`;
    expect(await http.ok("GET", list)).toMatchObject({ results: [] });
    for (const id of ["a", "b"]) await http.create(list, {}, id);
    const first = await http.ok("GET", `${list}?maxPageSize=1&orderBy=-path`);
    const last = await http.ok("GET", `${list}?order_by=-path&pageToken=${first.next_page_token}`);
    expect(last.results.map(({ path }) => `/${path}`)).toEqual([`${list}/a`]);
    expect(last).not.toHaveProperty("next_page_token");
  });

  test.each([
    ["show_deleted=true", "show_deleted"],
    ["max_page_size=ten", "max_page_size"],
    ["max_page_size=1.5", "max_page_size"],
    ["max_page_size=0x10", "max_page_size"],
    ["skip=2147483648", "skip"],
    ["skip=1&skip=2", "skip"],
    ["max_page_size=1&maxPageSize=1", "maxPageSize"],
    ["__proto__=1", "__proto__"],
  ])("?%s is a 400 that names %s", async (query, name) => {
    expectProblem(await http.send("GET", `/publishers?${query}`), 400, name);
  });

  test("a flag may be spelled as Python does, but not guessed at", async () => {
    const publisher = await http.create("/publishers");
    expectProblem(
      await http.send("DELETE", `${publisher}?validate_only=yes`),
      400,
      "validate_only",
    );
    await http.ok("DELETE", `${publisher}?validate_only=True`);
    await http.ok("GET", publisher);
  });

  test("the URL wins over the body", async () => {
    const one = await http.create("/publishers");
    const other = await http.create("/publishers");
    const patched = await http.ok("PATCH", one, { path: other.slice(1), description: "one" });
    expect(`/${patched.path}`).toBe(one);
    await http.ok("DELETE", one);
    const undelete = `${one.replace("/", "/deleted-")}:undelete?id=from-url`;
    const body = { path: "deleted-publishers/other", id: "from-body" };
    expect((await http.ok("POST", undelete, body)).path).toBe("publishers/from-url");
    expect((await http.ok("GET", other)).description).toBe("");
  });
});

test.each([
  ["page_size", "max_page_size"],
  ["pageSize", "max_page_size"],
  ["offset", "skip"],
  ["sort", "order_by"],
])("?%s is refused with the name that works", async (name, meant) => {
  expectProblem(await http.send("GET", `/publishers?${name}=2`), 400, `write ${meant}.`);
});
