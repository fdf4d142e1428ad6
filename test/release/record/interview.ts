/** Puts questions to a release about its stored database, and notes each answer. */

import { STAGES } from "../stages.js";
import type { Request } from "../visitor.js";
import { questioner } from "./requests.js";

const CHILDREN = { publishers: ["books"], books: ["editions"], stores: ["items"] };
const WITH_REVISIONS = ["publishers", "books", "stores", "items"];
const ALL = "max_page_size=1000";
const TRASH = `/trash?${ALL}`;

/** Lists whose page tokens hold different kinds of position. */
const PAGED = [
  "/publishers?max_page_size=1",
  "/deleted-publishers?max_page_size=1",
  "/publishers/-/books?max_page_size=1&order_by=-price&filter=published",
  "/publishers/acme/books/emma/revisions?max_page_size=1",
  "/operations?max_page_size=1",
  "/trash?max_page_size=2",
  // These mix stored revisions with rows that stand for their own first one.
  "/stores/-/items/-/revisions?max_page_size=1",
  "/publishers/-/books/-/revisions?max_page_size=4",
];

const AFTER_A_DELETE = [
  "/deleted-publishers/twice",
  "/publishers/twice:inspect",
  "/publishers/doomed:inspect",
  "/publishers/doomed/books/emma",
  "/stores/closed/items/closed-kept",
  "/publishers/-/deleted-books",
];

/** Of these, one has a job, one has none yet, and one is extended. */
const LEFT_IN_TRASH = ["stores/closed", "stores/forgotten", "stores/spared"];

/** Its first revision is not stored until it changes. */
const UNREVISED = "/stores/open";

export async function interview(visitor, retriable: Request[]) {
  const exchanges = [];
  let stage: string;
  const note = (exchange) => exchanges.push({ stage, ...exchange });
  const { ask, askUntimed, get, turnPage } = questioner(visitor, note);
  async function enter(next: keyof typeof STAGES) {
    stage = next;
    await STAGES[next](visitor);
  }

  /** Reads every list under `parent`, after `prepare` has dealt with each one's trash. */
  async function walk(prepare?, parent = "", plurals = ["publishers", "stores"]) {
    for (const plural of plurals) {
      const trash = await get(`${parent}/deleted-${plural}?${ALL}`);
      await prepare?.(trash.results);
      for (const { path } of (await get(`${parent}/${plural}?${ALL}`)).results) {
        if (WITH_REVISIONS.includes(plural)) await get(`/${path}/revisions`);
        await walk(prepare, `/${path}`, CHILDREN[plural] ?? []);
      }
    }
  }
  /** Under new IDs, as the old ones may be in use. Oldest first, so that no path changes. */
  async function restore(deletions) {
    for (const [index, { path, original_path, etag }] of deletions.toReversed().entries()) {
      if (LEFT_IN_TRASH.includes(original_path)) continue;
      const id = `${original_path.split("/").at(-1)}-back-${index}`;
      await ask({ line: `POST /${path}:undelete`, body: { id }, headers: { "if-match": etag } });
    }
  }

  await enter("opened");
  await walk();
  for (const path of ["/isbns", "/operations", ...AFTER_A_DELETE]) await get(path);
  for (const list of PAGED) await turnPage(list);
  await get("/trash:summarize");
  await get(`${UNREVISED}/revisions/latest`);
  for (const { path } of (await get(TRASH)).results) {
    await get(`/${path}`);
    await get(`/${path}/contents`);
  }
  for (const request of retriable) await ask(request);
  await ask({ ...retriable[0], line: "POST /isbns?id=another" });

  await enter("jobs finished");
  await get("/operations");
  await get(TRASH);

  await enter("restored");
  await walk(restore);

  await enter("expired");
  for (const path of ["/deleted-stores", "/stores/closed", "/operations", "/publishers", TRASH]) {
    await get(path);
  }
  await get("/publishers/-/books/-/editions?filter=!display_name.startsWith('p')");
  await askUntimed({ line: `PATCH ${UNREVISED}`, body: { description: "Changed at last" } });
  await get(`${UNREVISED}/revisions/1`);
  return exchanges;
}
