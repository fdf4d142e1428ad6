/** The deletions that a change has something to say about, each with its remark. */

import { sayRest } from "./counts.js";
import type { Column } from "./screen/table.js";
import { asItIs } from "./screen/table.js";
import type { Writer } from "./screen/writer.js";

export type Remark = [path: string, remark: string];

const ROWS_SHOWN = 10;

export function listRemarks(writer: Writer, rows: Remark[], total: number, title: string): void {
  const columns: Column<Remark>[] = [
    { title: "PATH", cell: ([path]) => path },
    { title, cell: ([, remark]) => remark, phrase: asItIs },
  ];
  const shown = rows.slice(0, ROWS_SHOWN);
  writer.table(columns, shown);
  sayRest(writer, total, shown.length);
}
