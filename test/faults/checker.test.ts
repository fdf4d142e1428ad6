/** The checker on small histories whose verdict is plain. */

import { expect, test } from "vitest";
import type { Answer, Request } from "./clients/history.js";
import { checkHistory } from "./linearizability.js";

type Step = [start: number, end: number, request: Request, answer?: Answer];

const ok = (...rows: string[]) => ({ reason: "OK", rows });
const create: Request = { kind: "create", ids: ["p"], value: "a" };
const update: Request = { kind: "update", ids: ["p"], value: "b" };
const get: Request = { kind: "get", ids: ["p"] };
const remove: Request = { kind: "delete", ids: ["p"] };
const undelete: Request = { kind: "undelete", ids: ["p"] };
const createBook: Request = { kind: "create", ids: ["p", "b"], value: "c" };
const purge: Request = { kind: "purge", ids: ["p"] };
const refusal = (reason: string) => ({ reason, rows: [] });

/** `p` is deleted twice, and a list names the two deletions. */
const deletedTwice: Step[] = [
  [2, 3, remove, ok()],
  [4, 5, { ...create, value: "b" }, ok("p=b")],
  [6, 7, remove, ok()],
  [8, 9, { kind: "listDeleted", ids: [] }, listed("older", "newer")],
];

function listed(...names: string[]) {
  const deletions = names.map((name) => ({ ids: ["p"], deletionId: name, etag: `"${name}"` }));
  return { ...ok("p=a", "p=b"), deletions };
}

/** Each follows an acknowledged `create`. */
const legal: Record<string, Step[]> = {
  "an unknown write that never happened": [
    [2, 3, update],
    [4, 5, get, ok("p=a")],
  ],
  "an unknown write that happened after its caller left": [
    [2, 3, update],
    [4, 5, get, ok("p=a")],
    [6, 7, get, ok("p=b")],
  ],
  "the older deletion restored by its ID": [
    ...deletedTwice,
    [10, 11, { ...undelete, ifMatch: '"older"' }, refusal("PRECONDITION_FAILED")],
    [12, 13, { ...undelete, deletionId: "older" }, ok("p=a")],
  ],
};

const illegal: Record<string, Step[]> = {
  "a lost write": [
    [2, 3, update, ok("p=b")],
    [4, 5, get, ok("p=a")],
  ],
  "an unknown write that was seen and then lost": [
    [2, 3, update],
    [4, 5, get, ok("p=b")],
    [6, 7, get, ok("p=a")],
  ],
  "write skew": [
    [2, 5, createBook, ok("p/b=c")],
    [3, 4, remove, ok()],
  ],
  "a child that did not come back": [
    [2, 3, createBook, ok("p/b=c")],
    [4, 5, { ...remove, force: true }, ok()],
    [6, 7, undelete, ok("p=a")],
    [8, 9, { kind: "list", ids: ["p"] }, ok()],
  ],
  "the older of two deletions restored": [...deletedTwice, [10, 11, undelete, ok("p=a")]],
  "another deletion than If-Match names restored": [
    ...deletedTwice,
    [10, 11, { ...undelete, ifMatch: '"older"' }, ok("p=b")],
  ],
  "the wrong deletion erased": [
    ...deletedTwice,
    [10, 11, { kind: "erase", ids: ["p"], deletionId: "older" }, ok()],
    [12, 13, undelete, ok("p=a")],
  ],
  "a deletion that changed its ID": [
    ...deletedTwice,
    [10, 11, { kind: "listDeleted", ids: [] }, listed("older", "other")],
  ],
  "a deletion that outlived a purge": [
    ...deletedTwice,
    [10, 11, purge, ok()],
    [12, 13, get, refusal("RESOURCE_DELETED")],
  ],
  "an item in two stores": [
    [2, 3, createBook, ok("p/b=c")],
    [4, 5, { ...create, ids: ["q"] }, ok("q=a")],
    [6, 7, { kind: "move", ids: ["p", "b"], target: "q" }, ok()],
    [8, 9, { kind: "list", ids: ["p"] }, ok("p/b=c")],
  ],
};

const historyOf = (trees: Record<string, Step[]>) =>
  Object.entries(trees).flatMap(([tree, steps]) =>
    [[0, 1, create, ok("p=a")] satisfies Step, ...steps].map(
      ([start, end, request, answer], client) => ({ tree, client, start, end, request, answer }),
    ),
  );

test("tells legal histories from illegal ones", { timeout: 300_000 }, async () => {
  expect(await checkHistory(historyOf({ ...legal, ...illegal }))).toEqual({
    trees: Object.keys({ ...legal, ...illegal }).length,
    illegal: Object.keys(illegal).sort(),
    undecided: [],
  });
});

test("does not pass a history that it could not finish", { timeout: 300_000 }, async () => {
  const unknown = Array.from({ length: 60 }, (_, n): Step => [2, 3, { ...update, value: `${n}` }]);
  const history = historyOf({ hard: [...unknown, [4, 5, get, ok("p=never written")]] });
  expect((await checkHistory(history, { timeout: "100ms" })).undecided).toEqual(["hard"]);
});
