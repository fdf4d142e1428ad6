import type { EraseResult } from "../../trash-client/messages.js";
import { deletions, figure } from "../../trash-client/words.js";
import { runChange } from "../change.js";
import type { Context } from "../context.js";

export const erase = (context: Context): Promise<number> =>
  runChange<EraseResult>(context, {
    verb: "erase",
    label: "Erasing",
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
    report: (writer, { erased_count }) => writer.say(`Erased ${deletions(erased_count)}.`, "green"),
  });
