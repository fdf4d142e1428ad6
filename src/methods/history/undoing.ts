/** What becomes of each change in an undo: done in a transaction, or rehearsed without one. */

import type { ApiError } from "../../aep/api-error.js";
import { takeWithin } from "../../aep/limits.js";
import type { Lookup } from "../../call/lookup.js";
import type { View } from "../../store/index.js";
import { history } from "../../store/index.js";
import { isRefusal } from "../../write/own-run.js";
import type { Writer } from "../../write/writer.js";
import type { Candidate } from "../sweep/refusals.js";
import { CHUNK_BYTES, CHUNK_MS } from "../sweep/task.js";
import { WritingHands } from "./hands.js";
import type { Hands, Policy, Scene } from "./judge.js";
import { Judge } from "./judge.js";

export interface Fate {
  change: history.Change;
  /** Absent if it is undone. */
  obstacle: ApiError | undefined;
}

/** It writes each value up to five times: to its row, to two revisions and twice to the history. */
const MAX_CHANGED_BYTES = 2 * CHUNK_BYTES;

async function fateOf(
  { forest }: Scene,
  change: Candidate<history.Change>,
  undo: () => Promise<ApiError | undefined>,
): Promise<Fate> {
  const takeBack = forest.savepoint();
  try {
    return { change, obstacle: change.refusal ?? (await undo()) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    takeBack();
    return { change, obstacle: error };
  }
}

/** The changes are newest first. It may stop after any of them. */
export async function undoAll(
  writer: Writer,
  selection: history.Selection,
  changes: Candidate<history.Change>[],
  policy: Policy,
): Promise<Fate[]> {
  const { transaction, lookup, journal } = writer;
  writer.turn.startClock();
  const forest = new history.Forest(transaction);
  const moves = await history.movesInto(selection, changes);
  await forest.load([...changes, ...moves]);
  const others = new history.Others(selection, journal.cause.operation);
  const fitting = await prefetch(transaction, forest, changes);
  await others.load(fitting);

  const scene = { lookup, reach: selection.reach, forest, others, moves };
  const hands = new WritingHands(writer, forest);
  const judge = new Judge(scene, policy, hands);
  const until = performance.now() + CHUNK_MS;
  const fates: Fate[] = [];
  for (const change of fitting) {
    fates.push(await fateOf(scene, change, () => writer.attempt(() => judge.undo(change))));
    // The forest knows nothing of what a hook has made, removed or moved.
    const isStale = transaction.history.placeChanges > hands.placeChanges;
    if (isStale || transaction.changedBytes > MAX_CHANGED_BYTES || performance.now() > until) break;
  }
  return fates;
}

/** Reads the rows of as many changes as one chunk can take, and gives those changes. */
async function prefetch<C extends history.Change>(view: View, forest: history.Forest, all: C[]) {
  const seen = new Set<string>();
  const changes = takeWithin(CHUNK_BYTES, all, (change) =>
    forest.rowsFor(change).reduce((sum, { table, id, bytes }) => {
      const isNew = seen.size < seen.add(`${table} ${id}`).size;
      return isNew ? sum + bytes : sum;
    }, 0),
  );
  await view.prefetch(changes.flatMap((change) => forest.rowsFor(change)));
  return changes;
}

const IDLE_HANDS: Hands = {
  trash: async () => "rehearsed",
  place: async () => {},
  revert: async () => {},
};

/**
 * The same fates, though nothing is written. The chunks before this one have moved nothing either,
 * so those of their changes that bear on these resources and places are rehearsed again first.
 */
export async function rehearseAll(
  lookup: Lookup,
  selection: history.Selection,
  changes: history.Change[],
  policy: Policy,
): Promise<Fate[]> {
  const forest = new history.Forest(selection.view);
  const moves = await history.movesInto(selection, changes);
  await forest.load([...changes, ...moves]);
  const passed = await passedChangesAbout(selection, forest, changes[0]?.row._id);
  const all = [...passed, ...changes];
  const others = new history.Others(selection, undefined);
  await others.load(all);

  const scene = { lookup, reach: selection.reach, forest, others, moves };
  const judge = new Judge(scene, policy, IDLE_HANDS);
  const fates: Fate[] = [];
  for (const change of all) fates.push(await fateOf(scene, change, () => judge.undo(change)));
  return fates.slice(passed.length);
}

/** Each one that is found may bring more resources and places into the forest. */
async function passedChangesAbout(
  selection: history.Selection,
  forest: history.Forest,
  newest: string | undefined,
): Promise<history.Change[]> {
  const passed = new Map<string, history.Change>();
  const asked = new Set<string>();
  for (let subjects = forest.subjects; newest && subjects.length > 0; ) {
    for (const subject of subjects) asked.add(subject);
    const found = await history.placeChangesAfter(selection, newest, subjects);
    for (const change of found) passed.set(change.row._id, change);
    await forest.load(found);
    subjects = forest.subjects.filter((subject) => !asked.has(subject));
  }
  return [...passed.values()].sort((a, b) => (a.row._id < b.row._id ? 1 : -1));
}
