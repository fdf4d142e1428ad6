import type { Entry } from "../../recovery/messages.js";
import type { Context } from "../context.js";
import { runListing } from "../listing.js";
import { entryColumns } from "./present.js";

export const list = (context: Context): Promise<number> =>
  runListing<Entry>(context, (entries, isFirstPage) =>
    context.out.table(entryColumns(context), entries, isFirstPage),
  );
