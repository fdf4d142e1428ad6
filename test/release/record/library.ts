/**
 * An API that is served with `--proto`, first with `first.proto` and then with `renamed.proto`.
 * `serving(name, use)` starts the release with one of them, for as long as `use` takes.
 */

import { fileURLToPath } from "node:url";
import { type Request, TIMES } from "../visitor.js";
import { questioner, writer } from "./requests.js";

export const LIBRARY_PROTOS = fileURLToPath(new URL("library", import.meta.url));

/** A value of each kind that has a stored form of its own. */
const KINDS = {
  serial: "18446744073709551615",
  stock: { "a.b": 1, $c: 0 },
  notes: { nothing: null, list: [1, "two", { three: true }] },
  checked_time: "2001-02-03T04:05:06.789Z",
  loan_period: "1209600.500s",
  barcode: "AP8=",
  floor: 0,
  room: "Reading room",
  door_code: "1234",
};

/** Returns the requests that were sent with an idempotency key. */
export async function populateLibrary(serving) {
  const retriable: Request[] = [];
  await serving("first", async (visitor) => {
    const { send } = writer(visitor, retriable);
    visitor.setClock(TIMES.written);
    for (const id of ["kept", "changed", "deleted"]) {
      const shelf = { theme: `Poetry, ${id}`, wood: "OAK", signs: [{ text: id }], ...KINDS };
      await send(`POST /shelves?id=${id}`, shelf);
    }
    await send("PATCH /shelves/changed", { theme: "Drama" });
    await send("DELETE /shelves/deleted");
  });
  await serving("renamed", async (visitor) => {
    const { sendWithKey } = writer(visitor, retriable);
    visitor.setClock(TIMES.written + 60_000);
    const shelf = { subject: "Atlases", wood: "WHITE_OAK", signs: [{ wording: "Maps" }] };
    await sendWithKey("POST /shelves?id=later", { ...shelf, capacity: 40, aisle: 7 });
    await sendWithKey("PATCH /shelves/changed", { subject: "Essays", wood: "PINE" });
  });
  return retriable;
}

const filtered = (list: string, filter: string) => `${list}?filter=${encodeURIComponent(filter)}`;

export async function interviewLibrary(serving, retriable: Request[]) {
  const exchanges = [];
  const withProto = (stage: string, use) =>
    serving(stage, (visitor) => {
      visitor.setClock(TIMES.opened);
      return use(questioner(visitor, (exchange) => exchanges.push({ stage, ...exchange })));
    });

  await withProto("renamed", async ({ ask, askUntimed, get, turnPage }) => {
    for (const list of ["/shelves", "/deleted-shelves", "/shelves/-/revisions", "/trash"]) {
      await get(list);
    }
    await get(filtered("/shelves", 'subject.startsWith("Poetry") && wood == "WHITE_OAK"'));
    await get(filtered("/shelves", 'signs.exists(sign, sign.wording == "kept")'));
    await get(filtered("/deleted-shelves", 'subject == "Poetry, deleted"'));
    await get(filtered("/shelves", 'theme == "Essays"'));
    await turnPage("/shelves?max_page_size=1&order_by=subject");
    for (const request of retriable) await ask(request);
    await ask({ line: "POST /deleted-shelves/deleted:undelete" });
    await askUntimed({ line: "PATCH /shelves/kept", body: { subject: "Verse" } });
    await get("/shelves/kept/revisions/1");
  });
  // Going back rests on the release's record of which protos it served.
  await withProto("first", async ({ askUntimed, get }) => {
    for (const id of ["changed", "deleted", "later"]) await get(`/shelves/${id}`);
    await askUntimed({ line: "GET /shelves/kept" });
  });
  return exchanges;
}
