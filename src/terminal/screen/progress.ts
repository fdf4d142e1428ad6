/** A bar in a terminal, and a line now and then in a log. */

import { figure } from "../../recovery/words.js";
import type { Writer } from "./writer.js";

const LOG_EVERY_MS = 5000;
const WIDEST_BAR = 40;
const NARROWEST_BAR = 5;

export function progressOn(writer: Writer, label: string): (done: number, total?: number) => void {
  let loggedAt = performance.now();
  return (done, known) => {
    const total = known ?? 0;
    const share = total > 0 ? Math.min(done / total, 1) : 0;
    const all = figure(total);
    if (writer.canRedraw && known === undefined) {
      writer.status(`${label} ${figure(done)}`);
    } else if (writer.canRedraw) {
      const counts = `${figure(done).padStart(all.length)}/${all}`;
      // With room for the terminal to echo a Ctrl-C.
      const length = Math.min(writer.width - `${label}  ${counts}^C `.length, WIDEST_BAR);
      const bar = length < NARROWEST_BAR ? [] : ["█".repeat(share * length).padEnd(length, "░")];
      writer.status([label, ...bar, counts].join(" "));
    } else if (performance.now() - loggedAt >= LOG_EVERY_MS) {
      loggedAt = performance.now();
      writer.say(`${label}: ${figure(done)}${known === undefined ? "" : ` of ${all}`}`);
    }
  };
}
