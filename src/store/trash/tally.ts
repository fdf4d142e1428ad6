/** Counts of deletions by type, by deleter and by time. */

import type { Resource } from "../../model/resources.js";
import { increase, Spans } from "../lists/spans.js";

export class Tally extends Spans {
  readonly byType = new Map<Resource, number>();
  readonly byDeleter = new Map<string, number>();
  /** By the start of each span. */
  readonly byTime = new Map<number, number>();

  add(resource: Resource, deleter: string, time: number, count: number): void {
    increase(this.byType, resource, count);
    increase(this.byDeleter, deleter, count);
    increase(this.byTime, this.spanOf(time), count);
  }

  reassign(from: string, to: string, count: number): void {
    increase(this.byDeleter, from, -count);
    increase(this.byDeleter, to, count);
  }
}
