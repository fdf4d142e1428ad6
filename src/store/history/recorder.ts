/** Puts each change into the transaction that makes it: for the history, and for each listener. */

import { randomUUID } from "node:crypto";
import { BSON } from "mongodb";
import type { Resource } from "../../model/resources.js";
import { pathOf } from "../../model/resources.js";
import { deliveriesOf, listenersOf } from "../listeners/delivery-row.js";
import type { TreeNode } from "../rows/ancestors.js";
import { addressOf, lineageOf } from "../rows/ancestors.js";
import type { LiveRow, Site } from "../rows/layout.js";
import { CHANGES, DELIVERIES, HISTORY_FORMAT } from "../rows/layout.js";
import { momentOfWrite } from "../rows/moments.js";
import type { Place, View } from "../rows/view.js";
import type { ChangeFacts, ChangeRow } from "./change-row.js";
import { subjectsOf } from "./change-row.js";

export interface Recording {
  /** How long the history keeps a change. With 0 it gets none. */
  historyMs: number;
  /** The name of the API. Its listeners are apart from those of another in the same database. */
  apiName: string;
}

export interface Happening {
  resource: Resource;
  site: Site;
  /** Where it was before, if that was elsewhere. */
  from?: Site | undefined;
  /** The row that a create or an undelete has made live. */
  arrival?: LiveRow;
}

const COUNT_DIGITS = 4;

const USUAL_BYTES = 400;

/** Only the values can be large, and to weigh a whole row costs a write a few percent. */
const weightOf = ({ before, after }: ChangeRow): number =>
  USUAL_BYTES + (before ? BSON.calculateObjectSize({ before, after }) : 0);

export class Recorder {
  /** How many of the changes so far have made, removed or moved something. */
  placeChanges = 0;
  private count = 0;
  private prefix: string | undefined;
  private known: string[] | undefined;

  constructor(
    private readonly view: View,
    private readonly options: Recording,
  ) {}

  get isKeeping(): boolean {
    return this.options.historyMs > 0 && this.view.rows.database.format >= HISTORY_FORMAT;
  }

  get isHeard(): boolean {
    return this.listeners.length > 0;
  }

  /** Whether a change would go anywhere. */
  get isOn(): boolean {
    return this.isKeeping || this.isHeard;
  }

  record(happening: Happening, facts: ChangeFacts): void {
    const change = this.rowOf(happening, facts);
    if (facts.kind !== "UPDATE") this.placeChanges++;
    if (this.isKeeping) this.view.rows.append(CHANGES, change, weightOf(change));
    this.post(happening, change);
  }

  /** For what went with an ancestor, and so is no part of the history. */
  announce(happening: Happening, facts: ChangeFacts): void {
    this.post(happening, this.rowOf(happening, facts));
  }

  private get listeners(): string[] {
    this.known ??= listenersOf(this.view.rows.database, this.options.apiName);
    return this.known;
  }

  private post({ arrival }: Happening, change: ChangeRow): void {
    for (const listener of this.listeners) {
      for (const row of deliveriesOf(listener, change, arrival))
        this.view.rows.append(
          DELIVERIES,
          row,
          weightOf(change) + (arrival ? BSON.calculateObjectSize(arrival) : 0),
        );
    }
  }

  private rowOf({ resource, site, from }: Happening, facts: ChangeFacts): ChangeRow {
    const engine = {
      _id: this.nextId(),
      resource_type: resource.live.typeName,
      resource_path: site.path,
      ancestors: site.ancestors,
      change_time: this.view.now,
      about: subjectsOf(facts, site, from),
      from,
    };
    return Object.assign(engine, facts) as ChangeRow;
  }

  /** The random part tells this transaction from any other of the same moment. */
  private nextId(): string {
    this.prefix ??= momentOfWrite(this.view.rows) + randomUUID().slice(0, 8);
    return this.prefix + (this.count++).toString(36).padStart(COUNT_DIGITS, "0");
  }
}

export function siteOf(place: Place): Site {
  const ancestors: string[] = [];
  for (let above = place.parent; above; above = above.parent) ancestors.unshift(above.row.uid);
  return { path: pathOf(place), ancestors };
}

export const siteOfNode = (node: TreeNode): Site => ({
  path: pathOf(addressOf(node)),
  ancestors: lineageOf(node.parent).map(({ row }) => row.uid),
});
