import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { describeApi } from "../../support/driver/messages.js";
import { pathsOf } from "../../support/driver/paths.js";
import { serveHttp } from "../../support/http.js";
import { bookstore, projects } from "../../support/server.js";
import { celOracle } from "./cel-oracle.js";
import { fillBookstore, fillProjects, listAll, SEED } from "./fixtures.js";
import { randomFilters } from "./random-filters.js";

const RUNS = Number(process.env.FILTER_RUNS ?? 40);

function bookWords(prefix = "") {
  const within = (...names: string[]) => names.map((name) => prefix + name);
  return {
    string: within("title", "path", "uid", "etag"),
    number: within("price", "edition"),
    bool: within("published"),
    timestamp: within("create_time", "update_time"),
    enums: { [`${prefix}state`]: ["STATE_UNSPECIFIED", "ACTIVE", "ARCHIVED"] },
    ranges: { [`${prefix}isbn`]: ["x"], [`${prefix}author`]: ["x.given_name", "x.family_name"] },
    optional: within("title", "price", "published", "isbn", "author", "state", "create_time"),
    equatable: ["path"],
  };
}

const trashWords = {
  ...bookWords(),
  string: ["title", "original_path", "deletion_id", "deleter", "etag"],
  timestamp: ["create_time", "delete_time", "expire_time"],
  equatable: ["path", "original_path"],
};

const inRevision = bookWords("resource.");
const revisionWords = {
  ...inRevision,
  string: [...inRevision.string, "path"],
  timestamp: [...inRevision.timestamp, "create_time"],
  ranges: { ...inRevision.ranges, aliases: ["x"] },
};

const taskWords = {
  string: ["title", "ticket", "assignee.email", "labels.a", 'labels["$"]', "labels[ticket]"],
  number: ["cost", "story_points", "progress", "progress"],
  bool: ["done"],
  timestamp: ["due_time", "create_time"],
  duration: ["work_duration"],
  bytes: ["attachment"],
  enums: { priority: ["PRIORITY_UNSPECIFIED", "LOW", "HIGH"] },
  ranges: { watchers: ["x"], labels: ["x", "labels[x]"] },
  optional: [
    ...["story_points", "due_time", "assignee", "assignee.email", "labels", "labels.b"],
    ...["progress", "cost", "priority", "attachment", "work_duration"],
  ],
};

describe.each([
  {
    name: "Bookstore",
    definition: bookstore,
    fill: fillBookstore,
    lists: [
      ["/publishers/a/books", "bookstore.v1.Book", bookWords()],
      ["/publishers/-/books", "bookstore.v1.Book", bookWords()],
      ["/publishers/a/deleted-books", "bookstore.v1.DeletedBook", trashWords],
      ["/publishers/-/deleted-books", "bookstore.v1.DeletedBook", trashWords],
      ["/publishers/a/books/r20/revisions", "bookstore.v1.BookRevision", revisionWords],
      ["/publishers/-/books/-/revisions", "bookstore.v1.BookRevision", revisionWords],
    ],
  },
  {
    name: "Projects",
    definition: projects,
    fill: fillProjects,
    lists: [["/projects/p/tasks", "projects.v1.Task", taskWords, 5 * RUNS]],
  },
])("$name", ({ definition, fill, lists }) => {
  const http = serveHttp({}, definition);
  const { registry } = describeApi(definition);
  beforeAll(() => fill(http));

  for (const [list, typeName, words, numRuns = RUNS] of lists) {
    test(`random filters of ${list} select what CEL does`, async () => {
      const rows = await listAll(http, list);
      const expected = celOracle(registry.getMessage(`example.${typeName}`), rows);
      const shown = rows
        .filter((_, index) => index % 5 === 0)
        .flatMap((row) => [row, row.resource]);
      const seen = (...names) => shown.flatMap((row) => names.flatMap((name) => row?.[name] ?? []));
      const elsewhere = ["publishers/gone/books/r20", "publishers/a-b/deleted-books/r1", "latest"];
      const filters = randomFilters({
        ...words,
        seenTexts: [
          ...seen("path", "original_path"),
          ...seen("etag", "uid").slice(0, 2),
          ...elsewhere,
        ],
        seenTimes: seen("create_time", "delete_time", "expire_time"),
      });
      let selective = 0;
      const agrees = fc.asyncProperty(filters, async (filter) => {
        const paths = pathsOf(await listAll(http, list, { filter }));
        expect(paths).toEqual(expected(filter));
        if (paths.length > 0 && paths.length < rows.length) selective++;
      });
      await fc.assert(agrees, { seed: SEED, numRuns });
      expect(selective, "filters that kept some rows and dropped others").toBeGreaterThan(
        numRuns / 10,
      );
    });
  }
});
