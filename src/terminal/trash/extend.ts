import { quote } from "../../aep/api-error.js";
import type { ExtendResult } from "../../recovery/messages.js";
import { deletions } from "../../recovery/words.js";
import { runChange } from "../change.js";
import type { Context } from "../context.js";
import { Failure } from "../invocation.js";
import { describeTime, parseDuration } from "../time.js";
import { entryColumns } from "./present.js";

export function extend(context: Context): Promise<number> {
  const { flags, now } = context;
  const { for: text = "" } = flags;
  const expiry = new Date(now.getTime() + (parseDuration(text) || Number.NaN));
  // The server has the real limit. This one is only what a timestamp can hold.
  if (!(expiry.getUTCFullYear() <= 9999)) {
    throw new Failure(`--for ${quote(text)} must be a duration such as 30d, 12h or 2w.`);
  }
  const until = describeTime(expiry, now);
  return runChange<ExtendResult>(context, {
    verb: "extend",
    label: "Extending",
    columns: entryColumns(context),
    request: { expire_time: expiry.toISOString() },
    words: ["--for", text],
    question: ({ extended_count }) =>
      extended_count > 0 ? `Extend ${deletions(extended_count)}?` : undefined,
    foretell(writer, { extended_count }, matchCount) {
      if (extended_count === 0) return writer.say(`All are kept until ${until} or later already.`);
      writer.say(`Will keep ${deletions(extended_count)} until ${until}.`, "green");
      if (extended_count === matchCount) return;
      writer.say("Deleted parents are extended too, and what is kept for longer already is not.");
    },
    report: (writer, { extended_count }) =>
      writer.say(`Extended ${deletions(extended_count)} until ${until}.`, "green"),
  });
}
