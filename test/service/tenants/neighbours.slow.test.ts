/** A tenant's random calls get the same answers alone as with a neighbour's in between. */

import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { GATES } from "../../../src/call/confine.js";
import { Lookup } from "../../../src/call/lookup.js";
import { selectTrash } from "../../../src/store/trash/selection.js";
import { TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile, servedForTest } from "../../support/served.js";
import { growPublisher, operator, settingsForFile, tenants } from "./scene.js";

const settings = settingsForFile();
const RUNS = Number(process.env.TENANT_RUNS ?? 2);
const STEPS = 120;
const ANOTHER_YEAR = new Date(Date.now() + 365 * 24 * 3600 * 1000).toISOString();
const tokens = { own: await tenants.of("own"), rival: await tenants.of("rival") };

/** `root` is mostly the caller's own, and `entry` and `operation` are the latest that anyone got. */
const CALLS = {
  GetPublisher: ({ root }) => ({ path: root }),
  InspectPublisher: ({ root }) => ({ path: root }),
  UpdatePublisher: ({ root, text }) => ({ path: root, publisher: { description: text } }),
  DeletePublisher: ({ root }) => ({ path: root, force: true }),
  ListPublishers: ({ flag }) => ({ filter: flag ? 'description != ""' : "" }),
  ListDeletedPublishers: () => ({}),
  ListPublisherRevisions: () => ({ parent: "publishers/-" }),
  CreateBook: ({ root, id, text }) => ({ parent: root, id, book: { title: text } }),
  ApplyBook: ({ book, text }) => ({ path: book, book: { title: text } }),
  GetBook: ({ book }) => ({ path: book }),
  InspectBook: ({ book }) => ({ path: book }),
  ArchiveBook: ({ book }) => ({ path: book }),
  RollbackBook: ({ book }) => ({ path: `${book}/revisions/1` }),
  DeleteBook: ({ book }) => ({ path: book, force: true }),
  PurgeBook: ({ book, flag }) => ({ path: book, force: flag }),
  ListBooks: ({ root, flag }) => ({ parent: flag ? root : "publishers/-" }),
  ListBookRevisions: () => ({ parent: "publishers/-/books/-" }),
  ListDeletedBooks: ({ root, flag }) => ({ parent: flag ? root : "publishers/-" }),
  UndeleteDeletedBook: ({ root, id, flag }) => ({
    path: `${root}/deleted-books/${id}`,
    force: flag,
  }),
  CreateBookEdition: ({ book, text }) => ({
    parent: book,
    id: text,
    book_edition: { display_name: text },
  }),
  DeleteBookEdition: ({ book, text }) => ({ path: `${book}/editions/${text}` }),
  ListBookEditions: () => ({ parent: "publishers/-/books/-" }),
  ListDeletedBookEditions: () => ({ parent: "publishers/-/books/-" }),
  BulkUndeleteDeletedBookEditions: () => ({ parent: "publishers/-/books/-", filter: "true" }),
  ListTrash: ({ filter }) => ({ filter }),
  SummarizeTrash: ({ filter }) => ({ filter }),
  GetTrashEntry: ({ entry }) => ({ path: entry }),
  ListTrashContents: ({ entry }) => ({ parent: entry }),
  RestoreTrash: ({ filter, flag }) => ({ filter, on_conflict: flag ? "SWAP" : "RENAME" }),
  ExtendTrash: ({ filter }) => ({ filter, expire_time: ANOTHER_YEAR }),
  EraseTrash: ({ filter, flag }) => ({ filter, force: flag }),
  ListOperations: () => ({}),
  GetOperation: ({ operation }) => ({ path: operation }),
};

const histories = fc.array(
  fc.record({
    who: fc.constantFrom("own", "rival"),
    transport: fc.constantFrom(...TRANSPORTS),
    name: fc.constantFrom(...Object.keys(CALLS)),
    trespasses: fc.constantFrom(false, false, true),
    id: fc.constantFrom("emma", "gone"),
    text: fc.constantFrom("first", "binned"),
    flag: fc.boolean(),
    isKeyed: fc.boolean(),
    scope: fc.constantFrom("all", "all", "book", "edition"),
  }),
  { minLength: STEPS, maxLength: STEPS },
);

const GENERATED = [
  /[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}/g,
  /trash\/\w{37}/g,
  /\d{4}-\d\d-\d\dT[\d:.]+Z/g,
  /\\"[\da-f]{12}\\"/g,
  /(?<=[".])\d[\da-z]{12,15}\b/g,
];

/** Ties in a list go by `uid`, and spans of time by the clock, so neither is compared. */
function withoutGenerated({ by_time, interval, ...body }) {
  const text = GENERATED.reduce((rest, one) => rest.replace(one, "…"), JSON.stringify(body));
  const sorted = (list) => list.map((item) => JSON.stringify(item)).sort();
  return JSON.parse(text, (_, value) => (Array.isArray(value) ? sorted(value) : value));
}

/** The answers that `own` gets. Its ID was another customer's in the run before. */
async function answersOn(server, history, callers) {
  for (const id of callers) {
    await server.grpc("PurgePublisher", { path: `publishers/${id}`, force: true }, operator);
    await growPublisher(server, id);
  }
  const none = { entry: `trash/${"0".repeat(37)}`, operation: `operations/${crypto.randomUUID()}` };
  const latest = { own: { ...none }, rival: { ...none } };
  const answers = [];
  for (const step of history.filter(({ who }) => callers.includes(who))) {
    const { who, transport, name, trespasses, id, isKeyed, scope } = step;
    const target = trespasses === (who === "own") ? "rival" : "own";
    const root = `publishers/${target}`;
    const book = `${root}/books/${id}`;
    const filters = {
      all: "true",
      book: `original_path.startsWith("${book}")`,
      edition: 'original_path.contains("/editions/")',
    };
    const request = CALLS[name]({ ...step, ...latest[target], root, book, filter: filters[scope] });
    const headers = { ...tokens[who].headers, ...(isKeyed && { "idempotency-key": name }) };
    let { code, body } = await server[transport](name, request, { headers });
    if (body.path?.startsWith("operations/") && code === "OK") {
      latest[who].operation = body.path;
      ({ body } = await server.grpc("WaitOperation", { path: body.path }, tokens[who]));
    }
    if (name === "ListTrash" && body.results.length > 0) {
      const order = (one) => `${one.original_path} ${one.deletion_id}`;
      latest[who].entry = body.results.sort((a, b) => (order(a) < order(b) ? -1 : 1))[0].path;
    }
    if (who === "own") answers.push({ name, code, body: withoutGenerated(body) });
  }
  return answers;
}

async function compare([alone, shared], runs) {
  const codes = [];
  for (const history of fc.sample(histories, { seed: 2026, numRuns: runs, unbiased: true })) {
    const [expected, actual] = await Promise.all([
      answersOn(alone, history, ["own"]),
      answersOn(shared, history, ["own", "rival"]),
    ]);
    expect(actual, "a neighbour changed an answer").toEqual(expected);
    codes.push(...actual.map(({ code }) => code));
  }
  return codes;
}

const servers = await Promise.all([servedForFile(settings), servedForFile(settings)]);

test("a neighbour changes no answer", async () => {
  const codes = await compare(servers, RUNS);
  expect(codes.filter((code) => code === "OK").length).toBeGreaterThan(codes.length / 2);
  expect(codes).toContain("PERMISSION_DENIED");
  expect(codes).not.toContain("INTERNAL");
});

test.each(["inspect", "list"])("a server with no gate before %s is caught", async (verb) => {
  const gate = vi.spyOn(GATES, verb).mockReturnValue(true);
  onTestFinished(() => gate.mockRestore());
  const mutants = await Promise.all(
    servers.map(({ mongodbUri }) => servedForTest({ ...settings, mongodbUri })),
  );
  await expect(compare(mutants, 4)).rejects.toThrow("a neighbour changed an answer");
});

test("a Trash service that reaches everything is caught", async () => {
  const mutant = vi.spyOn(Lookup.prototype, "trash").mockImplementation(async function (filter) {
    return selectTrash(this.view, "everything", filter);
  });
  onTestFinished(() => mutant.mockRestore());
  await expect(compare(servers, 4)).rejects.toThrow("a neighbour changed an answer");
});
