/**
 * Gets a sweep past a deletion that an operator's index or validator refuses. One such fails its
 * whole chunk, so the chunks shrink until it is alone, and it is then tried once more, marked.
 */

import type { trash } from "../../store/index.js";
import type { Candidate } from "./restoring.js";
import type { Progress, Task } from "./sweep.js";

const SHRINK_BY = 8;

export class Narrowing {
  private rows = Number.POSITIVE_INFINITY;
  private tried: trash.Entry[] = [];
  private refused: string | undefined;

  applyTo<P extends Progress>(task: Task<P>): Task<P> {
    const mark = (entry: trash.Entry): Candidate =>
      entry.row.uid === this.refused ? { ...entry, isRefused: true } : entry;
    this.tried = [];
    return {
      ...task,
      chunkRows: Math.min(task.chunkRows, this.rows),
      change: (selection, entries, progress, caller) => {
        this.tried = entries;
        return task.change(selection, entries.map(mark), progress, caller);
      },
    };
  }

  /** After a chunk was refused. Returns whether another try could differ. */
  narrow(): boolean {
    const [first, second] = this.tried;
    if (!first || (!second && first.row.uid === this.refused)) return false;
    this.rows = Math.ceil(this.tried.length / SHRINK_BY);
    if (!second) this.refused = first.row.uid;
    return true;
  }

  /** After a chunk was committed. */
  widen(): void {
    this.rows *= 2;
  }
}
