/** Seeded resources with awkward values, and a way to read whole lists. */

import fc from "fast-check";
import type { Http } from "../../support/http.js";
import { BYTES, DURATIONS, INTEGERS, TEXTS, TIMES } from "./random-filters.js";

export const SEED = Number(process.env.SEED ?? 160);

const text = fc.constantFrom(...TEXTS);
const name = fc.constantFrom(...TEXTS.filter(Boolean));
const integer = fc.constantFrom(...INTEGERS);
const few = (item) => fc.array(item, { maxLength: 3 });
const someOf = (fields, requiredKeys = []) => fc.record(fields, { requiredKeys });

const book = someOf({
  title: text,
  price: integer,
  edition: integer,
  published: fc.boolean(),
  isbn: few(text),
  author: few(someOf({ given_name: text, family_name: text })),
});

const task = someOf(
  {
    title: name,
    ticket: text,
    priority: fc.constantFrom("PRIORITY_UNSPECIFIED", "LOW", "HIGH"),
    cost: fc.oneof(integer, fc.constantFrom("9223372036854775807", "-9223372036854775808")),
    labels: fc.dictionary(fc.oneof(text, fc.constantFrom("a", "b")), text, { maxKeys: 3 }),
    due_time: fc.constantFrom(...TIMES),
    attachment: fc.constantFrom(...BYTES.map((one) => Buffer.from(one).toString("base64"))),
    story_points: integer,
    watchers: few(text),
    assignee: someOf({ display_name: text, email: text }),
    progress: fc.constantFrom(0, 0.1, 0.5, 1, "NaN", "NaN", "Infinity", "-Infinity"),
    done: fc.boolean(),
    work_duration: fc.constantFrom(...DURATIONS),
  },
  ["title"],
);

function createAll(http: Http, collection: string, body, numRuns: number) {
  const bodies = fc.sample(body, { seed: SEED + collection.length, numRuns });
  return Promise.all(bodies.map((one, index) => http.create(collection, one, `r${index}`)));
}

const OLD_ROWS = { _name: { $in: ["r1", "r2", "r3"] } };

/** As in rows that were stored before the proto gained these fields. */
async function forget(http: Http, table: string, fields: string[], old: object = OLD_ROWS) {
  const $unset = Object.fromEntries(fields.map((field) => [field, ""]));
  const { modifiedCount } = await http.server.db.collection(table).updateMany(old, { $unset });
  if (modifiedCount === 0) throw new Error(`The table ${table} has no rows to age`);
}

/** Two live publishers and a deleted one; some books are archived, edited or deleted twice. */
export async function fillBookstore(http: Http) {
  for (const id of ["a", "a-b", "gone"]) {
    const books = `${await http.create("/publishers", {}, id)}/books`;
    const paths = await createAll(http, books, book, 24);
    const each = (start, end, act) => Promise.all(paths.slice(start, end).map(act));
    await each(0, 12, (path) => http.ok("DELETE", path));
    await createAll(http, books, book, 8);
    await each(0, 2, (path) => http.ok("DELETE", path));
    await each(12, 16, (path) => http.ok("PATCH", path, { price: 2, title: "edited" }));
    await each(14, 18, (path) => http.ok("POST", `${path}:archive`));
  }
  for (const patch of fc.sample(book, { seed: SEED, numRuns: 15 }))
    await http.ok("PATCH", "/publishers/a/books/r20", patch);
  await http.ok("DELETE", "/publishers/gone?force=true");
  const fields = ["title", "price", "published", "isbn", "author", "state"];
  await forget(http, "books", fields);
  await forget(http, "deleted_books", fields);
  const inRevision = fields.map((field) => `resource.${field}`);
  await forget(http, "book_revisions", inRevision, { "resource.edition": { $in: [1, 2] } });
}

export async function fillProjects(http: Http) {
  await createAll(
    http,
    `${await http.create("/projects", { display_name: "P" }, "p")}/tasks`,
    task,
    40,
  );
  await forget(http, "tasks", [
    ...["ticket", "priority", "cost", "labels", "due_time", "attachment", "story_points"],
    ...["watchers", "assignee", "progress", "done", "work_duration"],
  ]);
}

export const withQuery = (path: string, query) => `${path}?${new URLSearchParams(query)}`;

/** Every row of a list, following its tokens. */
export async function listAll(http: Http, path: string, query = {}) {
  const rows = [];
  for (let page_token = ""; page_token !== undefined; ) {
    const page = await http.ok(
      "GET",
      withQuery(path, { max_page_size: 1000, ...query, page_token }),
    );
    rows.push(...(page.results ?? page.operations));
    page_token = page.next_page_token;
  }
  return rows;
}
