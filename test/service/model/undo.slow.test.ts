/** Random writes by two callers, taken back. Set MODEL_SEED and MODEL_RUNS to search further. */

import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import { changedSince, changes, undo, undoable } from "../../support/driver/history.js";
import { kindAt, PUBLISHER, STORE } from "../../support/driver/kinds.js";
import { collectionOf, newId } from "../../support/driver/paths.js";
import { timeNow } from "../../support/driver/trash.js";
import { Driver } from "../../support/driver.js";
import { newIssuer } from "../../support/issuer.js";
import { choices, lineageOf } from "./choices.js";
import { Trial } from "./trial.js";

const seed = Number(process.env.MODEL_SEED ?? 301);
const numRuns = Number(process.env.MODEL_RUNS ?? 2);
const RUNS = { seed, numRuns, unbiased: true, endOnFailure: true };
const CALLERS = ["script", "editor"];
const STEPS = 40;

const issuer = await newIssuer();
const deployment = new Deployment();
const server = await deployment.start(issuer.settings);
const instances = {};
for (const name of CALLERS) {
  const caller = await issuer.as(name);
  const over = (transport) => new Driver(server, transport, undefined, caller);
  instances[name] = { ...server, gRPC: over("gRPC"), REST: over("REST") };
}
const api = instances.editor.gRPC;
afterAll(() => {
  for (const { gRPC } of Object.values(instances)) gRPC.close();
  return deployment.checkAndStop();
});

async function liveState(top) {
  let member = "";
  const lists = lineageOf(top).map(({ collection }) => {
    member += `${member && "/"}${collection}/-`;
    return api.listAll(collectionOf(member));
  });
  return (await Promise.all(lists)).flat().map(undoable);
}

/** `check` gets the time and the state before a random step, once all the steps are taken. */
function forRandomStories(top, without, check) {
  const step = fc.tuple(fc.constantFrom(...CALLERS), choices(top, { without }));
  const steps = fc.array(step, { minLength: STEPS, maxLength: STEPS });
  const holds = fc.asyncProperty(steps, fc.nat(STEPS - 10), async (all, start) => {
    const trial = new Trial(instances.editor, top, newId());
    let then = {};
    try {
      for (const [index, [caller, choice]] of all.entries()) {
        if (index === start) then = { state: await liveState(top), time: await timeNow(api) };
        trial.instance = instances[caller];
        await trial.send([choice]);
      }
      await check({ ...then, now: await liveState(top) });
    } finally {
      await trial.purgeAll();
    }
  });
  return fc.assert(holds, RUNS);
}

const ERASING = ["purge", "erase", "eraseTrash"];
const sum = (counts) => counts.reduce((a, b) => a + b);

describe.for([PUBLISHER, STORE])("$name trees", { timeout: numRuns * 60_000 }, (top) => {
  test("are rewound to any moment, and back again", () =>
    forRandomStories(top, ERASING, async ({ time, state, now }) => {
      const filter = changedSince(time);
      const count = (await changes(api, filter)).length;
      const { counts, again } = await undo(api, filter);
      expect(await liveState(top)).toEqual(state);
      expect(counts).toEqual([count, 0, 0]);
      await undo(api, again);
      expect(await liveState(top)).toEqual(now);
    }));

  test.for(["SKIP", "OVERWRITE"])("lose one caller's changes with %s", (on_conflict) =>
    forRandomStories(top, [], async ({ time, now }) => {
      const filter = `${changedSince(time)} && actor == "script"`;
      const story = await changes(api, changedSince(time));
      // The editor's Archive refuses an update, which no preview sees.
      const options = { on_conflict, isRefusedByRule: story.some(setsState) };
      const first = await undo(api, filter, options);
      const after = await liveState(top);
      expect(sum(first.counts)).toBe(story.filter(({ actor }) => actor === "script").length);
      if (on_conflict === "SKIP") expectEditorsWorkKept(story, now, after);

      const second = await undo(api, filter, options);
      expect(await liveState(top), "after the same undo again").toEqual(after);
      await undo(api, `${first.again} || ${second.again}`);
      expect(await liveState(top), "after the undo is undone").toEqual(now);
    }),
  );
});

const setsState = ({ field_names }) => field_names.includes("state");

/** Of each live resource whose text the editor was the last to write. */
function expectEditorsWorkKept(story, before, after) {
  for (const { uid, path, ...fields } of before) {
    const { text } = kindAt(path);
    const wrote = (one) => one.kind === "CREATE" || one.field_names.includes(text);
    const last = story.findIndex((one) => one.uid === uid && wrote(one));
    if (story[last]?.actor !== "editor") continue;
    const kept = after.find((one) => one.uid === uid);
    // If the script has since brought it out of the trash, it rightly goes back there.
    const mayGo = story.slice(0, last).some(({ kind }) => kind === "UNDELETE");
    if (kept || !mayGo) expect(kept?.[text], path).toBe(fields[text]);
  }
}
