/** The checks that take more than one line: of the lines against each other, and the database. */

import type { Service } from "../call/service.js";
import { stepBudget, transfer } from "../store/index.js";
import type { Spool, Spooled } from "./spool.js";
import { parseLinePath, pathOfSteps } from "./steps.js";

const PARENTS_AT_ONCE = 500;

/** Gives, by the index of each line, whether its `uid` is in the database already. */
export async function checkClaims({ api, store }: Service, spool: Spool): Promise<Uint8Array> {
  const { claims, faults } = spool;
  // No table finds every row by its `uid`, so they are all read, and sorted in among the file's.
  for (const resource of spool.hasUids ? api.resources : []) {
    for await (const uids of transfer.storedUids(store, resource)) {
      for (const uid of uids) claims.add(`uid ${uid}`);
      await claims.spill();
    }
  }
  const isStored = new Uint8Array(spool.count);
  let last = { claim: "", isInDatabase: false, line: "" };
  for await (const batch of claims.sorted()) {
    for (const entry of batch) {
      const [claim = "", index, line = ""] = entry.split("\t");
      if (claim !== last.claim) last = { claim, isInDatabase: index === undefined, line: "" };
      if (index === undefined) continue;
      isStored[Number(index)] ||= Number(last.isInDatabase);
      const [name] = claim.split(" ", 1);
      if (last.line)
        faults.add(Number(line), `${name} must be unique, and line ${last.line} has the same.`);
      last.line ||= line;
    }
  }
  await claims.close();
  return isStored;
}

/** No path is there twice, and each parent is in the file or in the database. */
export async function checkPaths(service: Service, spool: Spool): Promise<void> {
  const above: Spooled[] = [];
  let orphans: Spooled[] = [];
  for await (const batch of spool.sorted()) {
    for (const one of batch) {
      const { key, line } = one;
      const previous = above.at(-1);
      if (key === previous?.key)
        spool.faults.add(line, `path is the same as on line ${previous.line}.`);
      while (above.length > 0 && !key.startsWith(`${above.at(-1)?.key} `)) above.pop();
      const parentKey = key.replace(/(^| )\S+ \S+ \S+$/, "");
      const [, ownerKey] = /^(.*) ! \d+$/.exec(key) ?? [];
      const isUnder = (wanted: string): boolean => wanted === (above.at(-1)?.key ?? "");
      if (ownerKey && !isUnder(ownerKey)) {
        spool.faults.add(line, "path is that of a revision, and its resource is not in the file.");
      } else if (!ownerKey && !isUnder(parentKey)) orphans.push(one);
      above.push(one);
    }
    if (orphans.length < PARENTS_AT_ONCE) continue;
    await requireParents(service, spool, orphans);
    orphans = [];
  }
  await requireParents(service, spool, orphans);
}

async function requireParents({ api, store }: Service, { faults }: Spool, orphans: Spooled[]) {
  const parents = orphans.map(({ text }) =>
    parseLinePath(api, JSON.parse(text).path).steps.slice(0, -1),
  );
  const found = await store.scan(stepBudget(), async (view) => {
    await transfer.loadSteps(view, parents);
    return parents.map((steps) => transfer.nodeAt(view, steps));
  });
  for (const [at, { line }] of orphans.entries()) {
    if (found[at]) continue;
    const parent = pathOfSteps(parents[at] ?? []);
    faults.add(
      line,
      `path has the parent ${parent}, which is neither in the file nor in the database.`,
    );
  }
}
