/** Has a release store a row of every kind, through its API. */

import { TIMES, until } from "../visitor.js";
import { writer } from "./requests.js";
import { prepareSweeps, startSweeps } from "./sweeps.js";

/** A bulk undelete restores 100 within its call, and leaves the rest to a job. */
const PRINTINGS = 104;
const ALMANAC = "/publishers/acme/books/almanac";

const book = (title: string, price: number) => ({
  title,
  price,
  isbn: ["9780000000002", "9780000000019"],
  published: true,
  edition: 2,
  author: [{ given_name: "Jane", family_name: "Austen" }, { family_name: "Brontë" }],
});

/** Returns the requests that were sent with an idempotency key. */
export async function populate(visitor) {
  const retriable = [];
  const { send, sendWithKey } = writer(visitor, retriable);
  /** Has a live and a deleted child at each level. */
  async function publisherTree(id: string, description: string) {
    await send(`POST /publishers?id=${id}`, { description });
    for (const [price, name] of ["emma", "draft"].entries()) {
      const editions = `/publishers/${id}/books/${name}/editions`;
      await send(`POST /publishers/${id}/books?id=${name}`, book(name, price));
      await send(`POST ${editions}?id=first`, { display_name: "First" });
      await send(`POST ${editions}?id=proof`, { display_name: "Proof" });
      await send(`DELETE ${editions}/proof`);
    }
    await send(`PATCH /publishers/${id}/books/emma`, { price: 2_147_483_647 });
    await send(`DELETE /publishers/${id}/books/draft?force=true`);
  }

  visitor.setClock(TIMES.written);
  await publisherTree("acme", 'Quotes ", a $sign, a.dot, a\nnew line and 📚');
  await sendWithKey("POST /isbns?id=9780000000002", {});
  await sendWithKey("POST /publishers/acme/books?id=almanac", book("Almanac", 12));
  await sendWithKey("PUT /publishers/empty", {});
  const { etag } = await send("GET /publishers/acme/books/emma");
  await sendWithKey("PATCH /publishers/acme/books/emma", { title: "Emma" }, { "if-match": etag });
  await sendWithKey("POST /publishers/acme/books/emma/revisions/2:rollback");

  // An ID that is deleted twice, and live a third time.
  await publisherTree("twice", "The first");
  await sendWithKey("POST /publishers/twice/books/emma:archive");
  await sendWithKey("DELETE /publishers/twice?force=true");
  await publisherTree("twice", "The second");
  await send("DELETE /publishers/twice?force=true");
  await send("POST /publishers?id=twice", { description: "The third" });

  for (const id of ["open", "closed", "reopened", "erased"]) {
    await send(`POST /stores?id=${id}`, { name: id, description: "A shop" });
    const item = { book: "publishers/acme/books/emma", condition: "good" };
    await send(`POST /stores/${id}/items?id=${id}-kept`, { ...item, price: 9.99 });
    await send(`POST /stores/${id}/items?id=${id}-sold`, { ...item, price: 3 });
    await send(`DELETE /stores/${id}/items/${id}-sold`);
  }
  await sendWithKey("POST /stores/reopened/items/reopened-kept:move", {
    target_store: "stores/open",
  });
  for (const id of ["closed", "reopened", "erased"]) await send(`DELETE /stores/${id}?force=true`);
  await sendWithKey("POST /deleted-stores/reopened:undelete");
  await sendWithKey("DELETE /deleted-stores/erased");
  await visitor.untilJobsEnd();

  // These never changed and have nothing under them: no revision is stored, and no job.
  for (const id of ["bare", "forgotten"]) {
    await send(`POST /stores?id=${id}`, { name: id });
    await send(`DELETE /stores/${id}`);
  }
  await prepareSweeps(send, publisherTree);

  await publisherTree("doomed", "Half erased");
  for (let count = 0; count < PRINTINGS; count++) {
    const id = `p${String(count).padStart(3, "0")}`;
    await send(`POST ${ALMANAC}/editions?id=${id}`, { display_name: id });
    await send(`DELETE ${ALMANAC}/editions/${id}`);
  }
  // A conflict for the part that is done, and one for the part that is not.
  for (const id of ["p000", "p102"]) {
    await send(`POST ${ALMANAC}/editions?id=${id}`, { display_name: "In the way" });
  }
  return { retriable, startJobs: (db, session) => startJobs(visitor, sendWithKey, db, session) };
}

/** Starts a job of each kind, and holds each halfway by writing a row that it needs. */
async function startJobs(visitor, send, db, session) {
  const { uid } = await db.collection("publishers").findOne({ _id: "doomed" });
  const emma = await db.collection("books").findOne({ _parent: uid });
  await db.collection("books").deleteOne({ _id: emma._id }, { session });
  await db.collection("deleted_book_editions").deleteOne({ _name: "p103" }, { session });

  visitor.setClock(TIMES.jobsInterrupted);
  await send("POST /publishers/doomed:purge", { force: true });
  // The filter spares p101, which shows that the stored one is what a later release goes on with.
  await send(`POST ${ALMANAC}/deleted-editions:bulk-undelete`, {
    filter: 'display_name != "p101"',
  });
  await until("both jobs to be halfway", async () => {
    const leased = await db.collection("engine.jobs").countDocuments({ leased: true });
    const left = await db.collection("book_revisions").countDocuments({ _parent: emma.uid });
    return leased === 2 && left === 0;
  });
  await startSweeps(send, db, session);
}
