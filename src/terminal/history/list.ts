import type { Change } from "../../recovery/messages.js";
import type { Context } from "../context.js";
import { runListing } from "../listing.js";
import { CHANGE_COLUMNS, tellStory } from "./present.js";

export function history(context: Context): Promise<number> {
  const { flags, out } = context;
  let isStory = Boolean(flags.paths?.length);
  return runListing<Change>(context, (changes, isFirstPage) => {
    const isOneResource = changes.every(({ uid }) => uid === changes[0]?.uid);
    if (isFirstPage && flags.under && isOneResource) isStory = true;
    if (isStory) tellStory(out, changes, isFirstPage);
    else out.table(CHANGE_COLUMNS, changes, isFirstPage);
  });
}
