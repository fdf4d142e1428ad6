import { beforeAll, describe, expect, test } from "vitest";
import { pathsOf } from "../../support/driver/paths.js";
import { expectProblem, type Http, serveHttp } from "../../support/http.js";
import { projects } from "../../support/server.js";
import { listAll, withQuery } from "./fixtures.js";

function literal(name: string, value): string {
  if (name.endsWith("_time")) return `timestamp("${value}")`;
  if (name.endsWith("_duration")) return `duration("${value}")`;
  if (name.endsWith("attachment")) return `b"${atob(value)}"`;
  return /(cost|budget|checksum|rank)$/.test(name) ? value : JSON.stringify(value);
}

/** A test of every value that a client was shown. */
function testsOf(name: string, value): string[] {
  if (Array.isArray(value)) {
    const inner = value.flatMap((item) => testsOf("x", item));
    return [`size(${name}) == ${value.length}`, ...inner.map((one) => `${name}.exists(x, ${one})`)];
  }
  if (typeof value !== "object") return [`${name} == ${literal(name, value)}`];
  return Object.entries(value).flatMap(([key, item]) =>
    testsOf(name ? `${name}.${key}` : key, item),
  );
}

async function expectFilterable(http: Http, list: string) {
  const [row] = await listAll(http, list);
  const tests = testsOf("", row);
  const found = async (filter) => pathsOf(await listAll(http, list, { filter }));
  expect(await found(tests.join(" && "))).toEqual([row.path]);
  expect(await found(tests.map((one) => `!(${one})`).join(" || "))).not.toContain(row.path);
}

/** Makes a live and a deleted resource at each level, under the live one above. */
async function plant(http: Http, levels: Record<string, object>) {
  let parent = "";
  for (const [collection, body] of Object.entries(levels)) {
    await http.ok("DELETE", await http.create(`${parent}/${collection}`, body, "b"));
    parent = await http.create(`${parent}/${collection}`, body, "a");
  }
}

describe("Bookstore", () => {
  const http = serveHttp();
  beforeAll(async () => {
    const books = { title: "T", isbn: ["1"], price: 3, author: [{ given_name: "G" }] };
    await plant(http, { publishers: { description: "D" }, books, editions: { display_name: "E" } });
    await plant(http, { stores: { name: "N" }, items: { condition: "new", price: 9.99 } });
    await http.create("/isbns");
  });

  test("lowerAscii changes A to Z, and nothing else", async () => {
    const store = await http.create("/stores", { name: "ÉMMA\0Z İ\u212a@[" }, "z");
    const filter = 'name.lowerAscii() == "Émma\\x00z İ\u212a@["';
    expect(pathsOf(await listAll(http, "/stores", { filter }))).toEqual([store.slice(1)]);
    await http.ok("POST", `${store}:purge`);
  });

  test.each([
    ...["/publishers", "/deleted-publishers", "/publishers/a/revisions", "/isbns"],
    ...["/publishers/a/books", "/publishers/a/deleted-books", "/publishers/a/books/a/revisions"],
    ...["/publishers/a/books/-/editions", "/publishers/-/books/a/deleted-editions"],
    ...["/stores", "/deleted-stores", "/stores/-/revisions"],
    ...["/stores/a/items", "/stores/a/deleted-items", "/stores/a/items/a/revisions"],
  ])("every field that %s shows can be filtered", (list) => expectFilterable(http, list));

  test("operations can be filtered by path and done", async () => {
    const { path } = await http.ok("POST", "/publishers/a/books/a:archive");
    const filter = `path == "${path}" && done`;
    expect(pathsOf(await listAll(http, "/operations", { filter }))).toEqual([path]);
    expect(await listAll(http, "/operations", { filter: `!(${filter})` })).toEqual([]);
  });

  test.each([
    'title == "x" && ▶path.startsWith("publishers")',
    'path == "a" || size(▶path) > 1',
    "▶path == original_path",
  ])("in the trash, %s is refused with the position", async (marked) => {
    const filter = marked.replace("▶", "");
    const answer = await http.send("GET", withQuery("/publishers/a/deleted-books", { filter }));
    const position = marked.indexOf("▶") + 1;
    expectProblem(answer, 400, `position ${position}`, "original_path");
    expect(answer.json.position).toBe(position);
  });

  test.each([
    ["negations", `${"!(".repeat(30)}price == 3${")".repeat(30)}`],
    ["comparisons", `${"(".repeat(30)}title.endsWith("T")${") == true".repeat(30)}`],
    ["alternations", `${"price > 0 && (price < 0 || (".repeat(15)}true${"))".repeat(15)}`],
    ["a long chain", Array(700).fill("price==3").join("||")],
    ["a long list", `price in [${Array(4000).fill(3)}]`],
  ])("MongoDB accepts %s up to the limits", async (_, filter) => {
    expect(await listAll(http, "/publishers/-/books", { filter })).toHaveLength(1);
  });
});

describe("Projects", () => {
  const http = serveHttp({}, projects);
  beforeAll(() =>
    plant(http, {
      projects: { display_name: "P", budget: "9223372036854775807", labels: { team: "docs" } },
      tasks: {
        title: "T",
        priority: "HIGH",
        cost: "9007199254740993",
        labels: { a: "1" },
        due_time: "2030-01-01T00:00:00Z",
        attachment: btoa("abc"),
        story_points: 0,
        watchers: ["w"],
        assignee: { email: "e" },
        progress: 0.25,
        work_duration: "90.5s",
      },
    }),
  );

  test.each([
    ...["/projects", "/deleted-projects", "/projects/a/tasks", "/projects/a/deleted-tasks"],
    "/projects/a/tasks/a/revisions",
  ])("every field that %s shows can be filtered", (list) => expectFilterable(http, list));

  test("64-bit integers compare exactly", async () => {
    const filter = "cost == 9007199254740992";
    expect(await listAll(http, "/projects/a/tasks", { filter })).toEqual([]);
  });
});
