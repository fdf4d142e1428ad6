import type { RestoreResult } from "../../recovery/messages.js";
import { counted, deletions, figure } from "../../recovery/words.js";
import { runChange } from "../change.js";
import type { Context } from "../context.js";
import type { WhichFlags } from "../invocation.js";
import { listRemarks, type Remark } from "../remarks.js";
import type { Writer } from "../screen/writer.js";
import { resourcePath, wordsOf } from "../which.js";
import { entryColumns } from "./present.js";

const TENSES = {
  future: { restore: "Will restore", go: "will go", come: "will come", stay: "will stay" },
  past: { restore: "Restored", go: "went", come: "came", stay: "stayed" },
};

export function restore(context: Context): Promise<number> {
  const { onConflict = "skip" } = context.flags;
  return runChange<RestoreResult>(context, {
    verb: "restore",
    label: "Restoring",
    columns: entryColumns(context),
    request: { on_conflict: onConflict.toUpperCase() },
    words: ["--on-conflict", onConflict],
    question: ({ restored_count }) =>
      restored_count > 0 ? `Restore ${deletions(restored_count)}?` : undefined,
    foretell(writer, preview) {
      describe(writer, preview, TENSES.future);
      if (idsInUse(preview).length > 0) {
        writer.say();
        writer.say(
          "Where an ID is in use, --on-conflict rename restores beside the live resource, " +
            "and --on-conflict swap moves that one to the trash.",
        );
      }
      adviseOnBlocked(context, writer, preview);
    },
    report(writer, result, pinned) {
      describe(writer, result, TENSES.past);
      if (result.conflict_count > 0) adviseOnConflicts(context, writer, result, pinned);
      adviseOnBlocked(context, writer, result);
    },
    leavesSome: ({ conflict_count, blocked_count }) => conflict_count + blocked_count > 0,
  });
}

function describe(writer: Writer, result: RestoreResult, tense: typeof TENSES.past): void {
  const { restored_count, swapped_count, renamed_count, conflict_count, blocked_count } = result;
  writer.say(`${tense.restore} ${deletions(restored_count)}.`, restored_count ? "green" : "bold");
  if (swapped_count > 0) {
    const live = counted(swapped_count, "live resource");
    writer.say(`${live} ${tense.go} to the trash to make room.`, "yellow");
  }
  if (renamed_count > 0) {
    writer.say(`${figure(renamed_count)} ${tense.come} back under another ID:`, "yellow");
    listRemarks(
      writer,
      result.renamed.map(({ original_path, path }) => [original_path, path]),
      renamed_count,
      "RESTORED AS",
    );
  }
  if (conflict_count + blocked_count === 0) return;
  const reasons = [
    conflict_count > 0 && counted(conflict_count, "conflict"),
    blocked_count > 0 && `${figure(blocked_count)} blocked`,
  ];
  const left = conflict_count + blocked_count;
  const why = reasons.filter(Boolean).join(", ");
  writer.say(`${figure(left)} ${tense.stay} in the trash (${why}):`, "yellow");
  listRemarks(
    writer,
    [
      ...result.conflicts.map(
        ({ original_path, superseded, detail }): Remark => [
          original_path,
          detail || (superseded ? "a newer deletion of it matched too" : "its ID is in use"),
        ],
      ),
      ...result.blocked.map(
        ({ original_path }): Remark => [original_path, "its parent is in the trash"],
      ),
    ],
    left,
    "WHY",
  );
}

const idsInUse = ({ conflicts }: RestoreResult) =>
  conflicts.filter(({ superseded, reason }) => !superseded && !reason);

function adviseOnConflicts(
  context: Context,
  writer: Writer,
  result: RestoreResult,
  pinned: WhichFlags,
): void {
  function advise(advice: string, which: string[]): void {
    writer.say();
    writer.say(advice);
    writer.command(context.commandLine("restore", ...which, "--on-conflict", "rename"));
  }
  const orSwap = "under another ID (or, with swap, in place of what is live):";
  const rest = wordsOf(followingRenames(context, pinned, result));
  const inUse = idsInUse(result);
  // No flag gets a deletion past a rule of the API.
  const settleable = result.conflict_count - result.conflicts.filter(({ reason }) => reason).length;
  if (inUse.length === settleable) {
    if (settleable > 0) advise(`To restore them ${orSwap}`, rest);
    return;
  }
  // With swap, the same flags would put an older deletion in the place of one just restored.
  advise("A run restores one deletion of each ID. To restore the next under another ID:", rest);
  const [first] = inUse;
  if (first) advise(`To restore only ${first.original_path} ${orSwap}`, [first.path]);
}

/** What is left below a renamed resource has moved with it, out of reach of its `--under`. */
function followingRenames(
  { description }: Context,
  flags: WhichFlags,
  { renamed }: RestoreResult,
): WhichFlags {
  const under = flags.under?.map((path) => resourcePath(path, description)) ?? [];
  const moved = renamed.filter(({ original_path }) => under.includes(original_path));
  return { ...flags, under: [...under, ...moved.map(({ path }) => path)] };
}

/** The child of a conflict needs no advice of its own: it returns when that is settled. */
function adviseOnBlocked(context: Context, writer: Writer, result: RestoreResult): void {
  const left = new Set([...result.conflicts, ...result.blocked].map(({ path }) => path));
  const first = result.blocked.find(({ blocked_by }) => blocked_by && !left.has(blocked_by));
  if (!first) return;
  writer.say();
  writer.say(`A child returns only after its parent. To see what holds ${first.original_path}:`);
  writer.command(context.commandLine("show", first.path));
}
