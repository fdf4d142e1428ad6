/** The entries of the trash, and what is inside them, in columns. */

import type { Content, Entry } from "../../recovery/messages.js";
import { figure, localTime } from "../../recovery/words.js";
import type { Context } from "../context.js";
import { singularOf } from "../counts.js";
import type { Column } from "../screen/table.js";
import { asItIs } from "../screen/table.js";
import { relativeTime } from "../time.js";

export const contentColumns = (context: Context): Column<Content>[] => [
  { title: "PATH", cell: (row) => row.original_path },
  { title: "TYPE", cell: (row) => singularOf(context, row.resource_type), spare: 4 },
  {
    title: "CHILDREN",
    cell: (row) => (row.child_count > 0 ? figure(row.child_count) : ""),
    spare: 2,
    phrase: (cell) => `${cell} inside`,
  },
];

export const entryColumns = (context: Context): Column<Entry>[] => [
  ...contentColumns(context),
  {
    title: "DELETED",
    cell: (row) => localTime(row.delete_time),
    phrase: (cell) => `deleted ${cell}`,
  },
  { title: "BY", cell: (row) => row.deleter, phrase: (cell) => `by ${cell}` },
  {
    title: "EXPIRES",
    cell: (row) => relativeTime(row.effective_expire_time, context.now),
    spare: 3,
  },
  { title: "NOTE", cell: noteOn, spare: 1, phrase: asItIs },
  { title: "ENTRY", cell: (row) => row.path, spare: 5 },
];

const noteOn = ({ blocked_by, id_in_use }: Entry): string =>
  [blocked_by && "blocked", id_in_use && "ID in use"].filter(Boolean).join(", ");
