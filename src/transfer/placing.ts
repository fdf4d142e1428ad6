/** What becomes of each line of an import: written in a transaction, or rehearsed without one. */

import { createHash } from "node:crypto";
import type { ApiError } from "../aep/api-error.js";
import type { Message } from "../aep/fields.js";
import { sameValue } from "../aep/fields.js";
import { refusalOf } from "../methods/sweep/refusals.js";
import { CHUNK_BYTES, CHUNK_MS } from "../methods/sweep/task.js";
import type { LiveRow, TreeNode, View } from "../store/index.js";
import { lineageOf, loadLive, presentLive, transfer } from "../store/index.js";
import { CodeFailure } from "../write/own-run.js";
import type { Writer } from "../write/writer.js";
import type { Item } from "./lines.js";
import { wholeOf } from "./lines.js";
import type { Spooled } from "./spool.js";
import { pathOfSteps } from "./steps.js";

/** A checked line. A resource has its newest revision with it, so that both are written at once. */
export interface Parcel extends Spooled {
  item: Item;
  /** Its `uid` was in the database when the import began. */
  isStored: boolean;
  newest?: Item;
  /** The database has refused it already. */
  refusal?: ApiError;
}

export interface Verdict {
  key: string;
  fate: "imported" | "same" | "differs" | "refused" | "blocked";
  why?: string;
  /** Of the row that the line stands for. Without one, nothing goes under it. */
  uid?: string | undefined;
  /** A rehearsal has taken it for written. */
  isImagined?: boolean;
}

type Finding = Omit<Verdict, "key">;

/**
 * `above` has the verdicts of the ancestors so far, and is kept up to date. It may stop after any
 * parcel. Without a `writer`, it runs none of the API's own code.
 */
export async function placeAll(
  view: View,
  writer: Writer | undefined,
  parcels: Parcel[],
  above: Verdict[],
): Promise<Verdict[]> {
  await transfer.loadForImport(
    view,
    parcels.map(({ item }) => item),
  );
  const until = performance.now() + CHUNK_MS;
  const verdicts: Verdict[] = [];
  for (const parcel of parcels) {
    const { key } = parcel;
    while (above.length > 0 && !key.startsWith(`${above.at(-1)?.key} `)) above.pop();
    const verdict = { key, ...(await place(view, writer, parcel, above.at(-1))) };
    above.push(verdict);
    verdicts.push(verdict);
    if (writer && (performance.now() > until || writer.transaction.changedBytes > 2 * CHUNK_BYTES))
      break;
  }
  return verdicts;
}

const differs = (why: string, uid?: string): Finding => ({ fate: "differs", why, uid });

async function place(view: View, writer: Writer | undefined, parcel: Parcel, over?: Verdict) {
  const { item, isStored } = parcel;
  const { steps, revision, kept } = item;
  if (over && !over.uid) return { fate: "blocked" } as const;
  const parentSteps = revision === undefined ? steps.slice(0, -1) : steps;
  const parent = transfer.nodeAt(view, parentSteps);
  if (parentSteps.length > 0 && !over?.isImagined) {
    const isTheOne = lineageOf(parent).some(({ row }) => row.uid === (over?.uid ?? row.uid));
    if (!isTheOne) return differs("has a parent that was moved or deleted during the import.");
    if ((item.parentUid ?? parent?.row.uid) !== parent?.row.uid) {
      return differs(
        "is of another parent with that ID. To put it under this one, remove @parent_uid.",
      );
    }
  }

  if (revision === undefined) {
    const present = over?.isImagined ? undefined : transfer.storedAt(view, parent, item.step);
    if (present) return compare(parcel, present);
    if (isStored || transfer.isBeingErased(view, kept.uid)) {
      return differs(
        "has a uid that is elsewhere: at another path, in the trash, or not yet erased in full.",
      );
    }
  } else if (!over?.isImagined) {
    const isWanted = over?.fate !== "differs" && transfer.lacksRevision(view, parent, revision);
    if (!isWanted) return { fate: "same" } as const;
  }
  return writer
    ? write(writer, parcel, parent)
    : ({ fate: "imported", uid: "-", isImagined: true } as const);
}

async function write(writer: Writer, parcel: Parcel, parent: Node | undefined): Promise<Finding> {
  const { item, newest, text } = parcel;
  const { resource, revision, kept, deletion } = item;
  let uid: string | undefined;
  const refusal = await refusalOf(writer, parcel, async () => {
    if (parent && revision !== undefined) {
      return transfer.adoptRevision(writer.transaction, parent, revisionOf(item));
    }
    const outputOnly = resource.ownFields.filter(
      (field) => field.outputOnly && field.property in item.values,
    );
    ({ uid } = await writer.adopt(parent, item.step, wholeOf(item), {
      ...kept,
      mark: markOf(text),
      fixed: Object.fromEntries(
        outputOnly.map(({ property }) => [property, item.values[property]]),
      ),
      newest: newest && revisionOf(newest),
      deletion,
    }));
  }).catch((error: unknown) => {
    if (!(error instanceof CodeFailure)) throw error;
    const [what] = error.message.split(";");
    const why = error.cause instanceof Error ? error.cause.stack : "";
    throw new Error(`line ${parcel.line}: ${pathOfSteps(item.steps)}: ${what}. ${why}`);
  });
  return refusal
    ? { fate: "refused", why: `was refused: ${refusal.message}` }
    : { fate: "imported", uid };
}

type Node = TreeNode<LiveRow>;

const revisionOf = (item: Item) => ({
  ...item.kept,
  version: item.revision ?? 1,
  values: wholeOf(item),
});

/** A second run knows by this what the first has made, whatever a hook has done to it. */
const markOf = (text: string): string =>
  createHash("sha256").update(text).digest("base64").slice(0, 12);

function compare({ item, text }: Parcel, row: LiveRow): Finding {
  const { resource, values, kept } = item;
  const hasUid = kept.uid !== undefined && !resource.isSingleton;
  if (hasUid && kept.uid !== row.uid) return differs("is another resource now, with another uid.");
  const etag = row._live_etag ?? row.etag;
  const isMarked = row._imported?.startsWith(markOf(text));
  if (row._imported === markOf(text) + etag) return { fate: "same", uid: row.uid };

  const address = { resource, ids: [] };
  const [whole, all, visible] = [wholeOf(item), loadLive(address, row), presentLive(address, row)];
  const fields = resource.ownFields.filter(({ property, outputOnly, inputOnly }) => {
    if ((outputOnly || inputOnly) && !(property in values)) return false;
    const equals = (message: Message) => sameValue(whole[property], message[property]);
    return !equals(all) && !equals(visible);
  });
  const stored: Message = { ...row, etag };
  const identity = (["create_time", "update_time", "etag"] as const).filter(
    (name) => kept[name] !== undefined && !sameValue(kept[name], stored[name]),
  );
  const names = fields.length > 0 ? fields.map(({ name }) => name) : identity;
  if (names.length === 0) return { fate: "same", uid: row.uid };
  return differs(`differs in ${names.join(", ")}.`, hasUid || isMarked ? row.uid : undefined);
}
