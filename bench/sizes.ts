/** Whether a cost grows with the data, or over time. */

import { median, timeOf } from "./load.js";
import { printTable, ratio, tenths, whole } from "./report.js";

interface Read {
  name: string;
  few(): Promise<unknown>;
  many(): Promise<unknown>;
}

/** The two sizes take turns. */
export async function compareSizes(title: string, sizes: number[], reads: Read[]): Promise<void> {
  const rows: string[][] = [];
  for (const read of reads) {
    const few: number[] = [];
    const many: number[] = [];
    for (let round = 0; round < 5; round++) {
      few.push(await timeOf(read.few, 9));
      many.push(await timeOf(read.many, 9));
    }
    rows.push([
      read.name,
      tenths(median(few)),
      tenths(median(many)),
      ratio(median(many), median(few)),
    ]);
  }
  printTable(`${title}, median ms`, ["", ...sizes.map(whole), "Ratio"], rows);
}

/** The medians of the first third of some samples, and of the last. */
export function levelsOf(samples: number[]): string {
  const third = Math.ceil(samples.length / 3);
  return [samples.slice(0, third), samples.slice(-third)]
    .map((part) => whole(median(part)))
    .join(", ");
}
