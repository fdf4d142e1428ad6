import type { Change, UndoResult } from "../../recovery/messages.js";
import { changes, counted } from "../../recovery/words.js";
import { runChange } from "../change.js";
import type { Context } from "../context.js";
import { listRemarks } from "../remarks.js";
import type { Writer } from "../screen/writer.js";
import { wordsOf } from "../which.js";
import { UNDO_COLUMNS } from "./present.js";

/** No rule of the API stands behind these, so `overwrite` gets past them. */
const SETTLED_BY_OVERWRITE = ["CHANGED_SINCE", "MOVED_SINCE", "DELETED_SINCE", "PLACE_TAKEN"];

/** A change that is in conflict over one field still has its others taken back. */
const changesAnything = ({ undone_count, conflicts }: UndoResult): boolean =>
  undone_count > 0 || conflicts.some(({ field_names }) => field_names.length > 0);

export function undo(context: Context): Promise<number> {
  const { onConflict = "skip" } = context.flags;
  const isSkipping = onConflict === "skip";
  const maySettle = ({ conflicts }: UndoResult): boolean =>
    isSkipping && conflicts.some(({ reason }) => SETTLED_BY_OVERWRITE.includes(reason));

  return runChange<UndoResult, Change>(context, {
    verb: "undo",
    label: "Undoing",
    columns: UNDO_COLUMNS,
    request: { on_conflict: onConflict.toUpperCase() },
    words: ["--on-conflict", onConflict],
    question(preview) {
      const { undone_count, conflict_count } = preview;
      const what =
        undone_count > 0 ? changes(undone_count) : `the rest of ${changes(conflict_count)}`;
      return changesAnything(preview) ? `Undo ${what}?` : undefined;
    },
    foretell(writer, preview) {
      describe(writer, preview, "Will undo", "will stay");
      if (!isSkipping)
        writer.say("Later changes that are in the way will be overwritten.", "yellow");
      if (maySettle(preview)) writer.say("With --on-conflict overwrite, the earlier state wins.");
    },
    report(writer, result, pinned, operation) {
      describe(writer, result, "Undid", "stayed");
      if (maySettle(result)) {
        writer.say();
        writer.say("To let the earlier state win there too:");
        writer.command(
          context.commandLine("undo", ...wordsOf(pinned), "--on-conflict", "overwrite"),
        );
      }
      if (!changesAnything(result)) return;
      writer.say();
      writer.say("To take this undo back:");
      writer.command(context.commandLine("undo", "--operation", operation.replace(/.*\//, "")));
    },
    leavesSome: ({ conflict_count, lost_count }) => conflict_count + lost_count > 0,
  });
}

function describe(writer: Writer, result: UndoResult, undo: string, stay: string): void {
  const { undone_count, conflict_count, lost_count } = result;
  const list = (left: UndoResult["losses"], count: number): void =>
    listRemarks(
      writer,
      left.map(({ resource_path, detail }) => [resource_path, detail]),
      count,
      "WHY",
    );
  writer.say(`${undo} ${changes(undone_count)}.`, undone_count ? "green" : "bold");
  if (conflict_count > 0) {
    writer.say(`${counted(conflict_count, "conflict")} ${stay}, in whole or in part:`, "yellow");
    list(result.conflicts, conflict_count);
  }
  if (lost_count > 0) {
    writer.say(`${changes(lost_count)} cannot be undone:`, "red");
    list(result.losses, lost_count);
  }
}
