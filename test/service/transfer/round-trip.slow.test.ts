/** A random database is exported and imported, and both then give the same answers. */

import fc from "fast-check";
import { expect, test } from "vitest";
import { checkDatabase } from "../../../src/store/schema/check.js";
import { describeApi } from "../../support/driver/messages.js";
import { trashPath } from "../../support/driver/paths.js";
import { settle } from "../../support/driver/refusal.js";
import { entries, sweep } from "../../support/driver/trash.js";
import { EVERY_KIND } from "../../support/every-kind.js";
import { resource, shelf } from "../../support/protos.js";
import { randomMessage } from "../protos/random-messages.js";
import { compile, serve } from "../protos/versions.js";
import { contentOf, transfersOf } from "./commands.js";

const seed = Number(process.env.MODEL_SEED ?? 25);
const numRuns = Number(process.env.MODEL_RUNS ?? 1) + 1;

const OWN = `option (undelete.v1.revisions) = true;
  string uid = 90 [(google.api.field_behavior) = OUTPUT_ONLY];
  string secret = 91 [(google.api.field_behavior) = INPUT_ONLY];
  ${EVERY_KIND}`;
const PROTO =
  shelf(OWN) +
  resource("Book", "shelves/{shelf_id}/books/{book_id}", OWN.replace(/.*uid.*/, "")) +
  resource("Note", "shelves/{shelf_id}/books/{book_id}/notes/{note_id}", "string text = 1;");
const TYPES = ["Shelf", "Book", "Note"];
const COLLECTIONS = ["shelves", "books", "notes"];
const plural = (depth) => COLLECTIONS[depth].replace(/./, (first) => first.toUpperCase());

function steps({ registry }) {
  const at = (depth) =>
    fc.record({
      depth: fc.constant(depth),
      ids: fc.array(fc.constantFrom("a", "a", "b"), { minLength: depth + 1, maxLength: depth + 1 }),
      verb: fc.constantFrom("Apply", "Apply", "Apply", "Apply", "Delete", "Undelete"),
      values: randomMessage(registry.getMessage(`library.v1.${TYPES[depth]}`), 1),
    });
  return fc.array(fc.oneof(at(0), at(1), at(1), at(2), at(2)), { minLength: 90, maxLength: 90 });
}

function take(call, { depth, ids, verb, values }) {
  const type = TYPES[depth];
  const path = ids.map((id, level) => `${COLLECTIONS[level]}/${id}`).join("/");
  if (verb === "Undelete") return call(`UndeleteDeleted${type}`, { path: trashPath(path) });
  return call(
    verb + type,
    verb === "Delete" ? { path, force: true } : { path, [type.toLowerCase()]: values },
  );
}

/** All that the API shows: lists, revisions, and the trash with what is inside it. */
async function answers({ call, drivers: [api] }) {
  const all = { max_page_size: 1000 };
  const found = [];
  for (const [depth, parent] of ["", "shelves/-", "shelves/-/books/-"].entries()) {
    const { results } = await call(`List${plural(depth)}`, { parent, ...all });
    found.push(
      results,
      await call(`ListDeleted${plural(depth)}`, { ...(parent && { parent }), ...all }),
    );
    for (const { path } of depth < 2 ? results : []) {
      found.push(await call(`List${TYPES[depth]}Revisions`, { parent: path, ...all }));
    }
  }
  for (const entry of await entries(api, "")) {
    found.push(entry, await call("ListTrashContents", { parent: entry.path, ...all }));
  }
  return found;
}

test("every answer is the same, also after the trash is restored", {
  timeout: numRuns * 60_000,
}, async () => {
  const definition = await compile(PROTO);
  const api = describeApi(definition);
  const { exported, imported } = transfersOf(definition);
  const seen = { deletions: 0, revisions: 0 };
  const holds = fc.asyncProperty(steps(api), fc.boolean(), async (all, isReversed) => {
    const [source, target] = [await serve(PROTO), await serve(PROTO)];
    for (const step of all) await settle(take(source.call, step));
    const file = await exported(source, { inputOnly: true });
    const [opening, ...rest] = file.stdout.trim().split("\n");
    const closing = rest.pop();
    const text = [opening, ...(isReversed ? rest.reverse() : rest), closing].join("\n");

    expect(await imported(target, text, true)).toMatchObject({
      stdout: expect.stringMatching(/^Would import/),
      code: 0,
    });
    expect(await imported(target, text)).toEqual({
      code: 0,
      stderr: "",
      stdout: `Imported ${rest.length} lines.\n`,
    });
    expect(await answers(target)).toEqual(await answers(source));
    expect(contentOf(await exported(target, { inputOnly: true }))).toEqual(contentOf(file));
    expect((await imported(target, text)).stdout).toMatch(
      `Imported 0 lines.\nPassed over ${rest.length} `,
    );
    expect(await checkDatabase(target.mongodbUri, "", api.resources)).toEqual([]);

    for (const { drivers } of [source, target])
      await sweep(drivers[0], "Restore", "true", { on_conflict: "RENAME" });
    expect(await answers(target)).toEqual(await answers(source));
    for (const name of Object.keys(seen)) seen[name] += JSON.parse(closing)["@end"][name];
  });
  await fc.assert(holds, { seed, numRuns, unbiased: true, endOnFailure: true });
  expect(Math.min(seen.deletions, seen.revisions)).toBeGreaterThan(numRuns);
});
