import { beforeAll, describe, expect, test } from "vitest";
import { pathsOf } from "../../support/driver/paths.js";
import { expectProblem, serveHttp } from "../../support/http.js";
import { projects } from "../../support/server.js";
import { fillBookstore, fillProjects, listAll, withQuery } from "./fixtures.js";

/** Text by code point, enums by name, NaN before every number, and what is unset as zero. */
function compareBy(name: string, a, b): number {
  const [x, y] = [a, b].map((row) => name.split(".").reduce((at, key) => at?.[key], row));
  if (name.endsWith("_time"))
    return Date.parse(x ?? new Date(0).toJSON()) - Date.parse(y ?? new Date(0).toJSON());
  if (!/price|edition|published|cost|progress|story_points|done/.test(name))
    return Buffer.compare(Buffer.from(x ?? ""), Buffer.from(y ?? ""));
  const m = Number(x ?? 0);
  const n = Number(y ?? 0);
  if (Number.isNaN(m) || Number.isNaN(n)) return Number.isNaN(n) - Number.isNaN(m);
  return m === n ? 0 : m - n;
}

function pagesInOrder(http, lists: Record<string, string[]>) {
  const cases = Object.entries(lists).flatMap(([list, all]) => all.map((one) => [list, one]));
  test.each(cases)("%s by %s: sorted, each row once, at any page size", async (list, order_by) => {
    const paged = await listAll(http, list, { order_by, max_page_size: 4 });
    expect(paged).toEqual(await listAll(http, list, { order_by }));
    expect(pathsOf(paged).sort()).toEqual(pathsOf(await listAll(http, list)).sort());
    const byTerm = (a, b) => (term: string) =>
      term.startsWith("-") ? compareBy(term.slice(1), b, a) : compareBy(term, a, b);
    const sorted = paged.toSorted(
      (a, b) => order_by.split(",").map(byTerm(a, b)).find(Boolean) ?? 0,
    );
    expect(pathsOf(paged)).toEqual(pathsOf(sorted));
  });
}

describe("Bookstore", () => {
  const http = serveHttp();
  beforeAll(() => fillBookstore(http));

  pagesInOrder(http, {
    "/publishers/a/books": ["price", "-published,title", "state,-edition", "-path", "-create_time"],
    "/publishers/-/books": ["-price,update_time", "path"],
    "/publishers/a/deleted-books": ["delete_time", "-original_path,price", "deleter,-expire_time"],
    "/publishers/-/deleted-books": ["original_path,-deletion_id", "-title"],
    "/publishers/-/books/-/revisions": ["resource.price,-resource.title"],
  });

  test("among ties, no row is repeated or missed when others come and go", async () => {
    const books = `${await http.create("/publishers")}/books`;
    for (const id of "bcdef") await http.create(books, { price: 1 }, id);
    const query = { order_by: "-price", max_page_size: 2 };
    const first = await http.ok("GET", withQuery(books, query));
    const seen = pathsOf(first.results);
    for (const path of seen) await http.ok("DELETE", `/${path}`);
    await http.create(books, { price: 2 }, "a");
    const rest = withQuery(books, {
      ...query,
      max_page_size: 9,
      page_token: first.next_page_token,
    });
    seen.push(...pathsOf((await http.ok("GET", rest)).results));
    expect(seen.map((path) => path.at(-1)).sort()).toEqual([..."bcdef"]);
  });

  test("long texts that start alike are each listed once, with tokens that fit in a URL", async () => {
    const books = `${await http.create("/publishers")}/books`;
    for (const id of "abc") await http.create(books, { title: "é".repeat(50_000) + id }, id);
    const rows = await listAll(http, books, { order_by: "title", max_page_size: 1 });
    expect(rows.map(({ title }) => title.at(-1))).toEqual([..."abc"]);
  });

  test("a token is refused with another order or filter", async () => {
    const list = (query) => http.send("GET", withQuery("/publishers/a/books", query));
    const page_token = (await list({ order_by: "price", max_page_size: 1 })).json.next_page_token;
    expectProblem(await list({ order_by: "-price", page_token }), 400, "page_token");
    expectProblem(await list({ order_by: "price", filter: "true", page_token }), 400, "page_token");
  });
});

describe("Projects", () => {
  const http = serveHttp({}, projects);
  beforeAll(() => fillProjects(http));

  pagesInOrder(http, {
    "/projects/p/tasks": [
      ...["progress", "-progress,cost", "-cost", "story_points,-due_time"],
      ...["-assignee.email", "priority,done,-title"],
    ],
  });
});
