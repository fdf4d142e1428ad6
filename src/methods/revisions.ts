/** Revisions (AEP-162): finding one, and rolling back to it. They are numbered from 1. */

import { lacksRequired } from "../aep/field-behavior.js";
import { allFields, type MaskPath } from "../aep/field-mask.js";
import { type Field, isPopulated, type Message, type MessageType } from "../aep/fields.js";
import { parsePath } from "../aep/paths.js";
import { notFound } from "../aep/resource-errors.js";
import type { Handler } from "../call/call.js";
import type { Service } from "../call/service.js";
import { type Address, type Collection, pathOf } from "../model/resources.js";
import {
  LATEST,
  type LivePlace,
  presentRevision,
  type RevisionRow,
  type View,
} from "../store/index.js";
import { write } from "../write/write.js";
import { save } from "./save.js";

export function parseRevisionPath(
  { resource, segments }: Collection,
  path: string,
): { address: Address; revisionId: string } {
  const ids = parsePath(segments, path);
  const revisionId = ids.pop() ?? "";
  return { address: { resource, ids }, revisionId };
}

const VERSION = /^[1-9]\d{0,9}$/;

export async function findRevision(view: View, place: LivePlace, id: string): Promise<RevisionRow> {
  const version = id === LATEST ? place.row._version : Number(id);
  const isWellFormed = id === LATEST || VERSION.test(id);
  const revision = isWellFormed ? await view.revision(place, version) : undefined;
  if (!revision) throw notFound(`${pathOf(place)}/revisions/${id}`);
  return revision;
}

/** A field that cannot be unset stays as it is, if the revision is older than its first value. */
function restorable(type: MessageType, values: Message): MaskPath[] {
  const stays = (field: Field): boolean => {
    const value = values[field.property];
    const isFixed = field.required && field.immutable;
    return isFixed ? !isPopulated(field, value) : lacksRequired(field, value);
  };
  return allFields(type).filter(({ fields }) => !fields.some(stays));
}

export function rollback(service: Service, collection: Collection): Handler {
  const { type } = collection.resource.live;
  return (call) => {
    const { address, revisionId } = parseRevisionPath(collection, call.text("path"));
    return write(service, call, [{ address, trash: "if-absent" }], async (writer) => {
      const { transaction, lookup } = writer;
      const place = await lookup.live(address);
      const revision = await findRevision(transaction, place, revisionId);
      const values = presentRevision(address, revision, false).resource;
      await save(writer, place, values, restorable(type, values), {
        evenIfUnchanged: true,
      });
      const newest = await findRevision(transaction, await lookup.live(address), LATEST);
      return { response: presentRevision(address, newest, true), etag: place.row.etag };
    });
  };
}
