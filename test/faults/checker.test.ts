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
  "the older of two deletions restored": [
    [2, 3, remove, ok()],
    [4, 5, { ...create, value: "b" }, ok("p=b")],
    [6, 7, remove, ok()],
    [8, 9, undelete, ok("p=a")],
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
