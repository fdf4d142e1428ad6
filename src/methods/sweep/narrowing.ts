/**
 * Gets a sweep past a change that an operator's index or validator refuses. One such fails its
 * whole chunk, so the chunks shrink until it is alone, and it is then tried once more, marked.
 */

import type { Refusal } from "../../store/index.js";
import type { Candidate } from "./refusals.js";
import type { Match, Progress, Task } from "./task.js";

const SHRINK_BY = 8;

export class Narrowing {
  private rows = Number.POSITIVE_INFINITY;
  private tried: Match[] = [];
  private refused: { id: string; refusal: Refusal } | undefined;

  applyTo<P extends Progress>(task: Task<P>): Task<P> {
    const mark = (entry: Match, _: number, all: Match[]): Candidate<Match> =>
      all.length === 1 && entry.row._id === this.refused?.id
        ? { ...entry, refusal: this.refused.refusal }
        : entry;
    this.tried = [];
    return {
      ...task,
      chunkRows: Math.min(task.chunkRows, this.rows),
      change: (selection, entries, progress) => {
        this.tried.push(...entries);
        return task.change(selection, entries.map(mark), progress);
      },
    };
  }

  /** After a chunk was refused. Returns whether another try could differ. */
  narrow(refusal: Refusal): boolean {
    const [first, second] = this.tried;
    if (!first || (!second && first.row._id === this.refused?.id)) return false;
    this.rows = Math.ceil(this.tried.length / SHRINK_BY);
    if (!second) this.refused = { id: first.row._id, refusal };
    return true;
  }

  /** After a chunk was committed. */
  widen(): void {
    this.rows *= 2;
  }
}
