import type { EraseResult } from "../../recovery/messages.js";
import { deletions, figure } from "../../recovery/words.js";
import { runChange } from "../change.js";
import type { Context } from "../context.js";
import { listRemarks, type Remark } from "../remarks.js";
import { entryColumns } from "./present.js";

export const erase = (context: Context): Promise<number> =>
  runChange<EraseResult>(context, {
    verb: "erase",
    label: "Erasing",
    columns: entryColumns(context),
    request: { force: true },
    words: [],
    question: ({ erased_count }) =>
      erased_count > 0 ? `Erase ${deletions(erased_count)} for good?` : undefined,
    foretell(writer, { erased_count }, matchCount) {
      const erased = deletions(erased_count);
      writer.say(`Will erase ${erased}, with everything inside. This cannot be undone.`, "red");
      if (erased_count <= matchCount) return;
      writer.say(`That includes ${figure(erased_count - matchCount)} below the matches.`, "red");
    },
    report(writer, { erased_count, conflict_count, conflicts }) {
      writer.say(`Erased ${deletions(erased_count)}.`, "green");
      // A server of an earlier release gives no such count.
      if (!conflict_count) return;
      writer.say(`${figure(conflict_count)} stayed in the trash, by a rule of the API:`, "yellow");
      const rows = conflicts.map(({ original_path, detail }): Remark => [original_path, detail]);
      listRemarks(writer, rows, conflict_count, "WHY");
    },
    leavesSome: ({ conflict_count }) => conflict_count > 0,
  });
