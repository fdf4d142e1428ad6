/** Revisions (AEP-162): finding one, and rolling back to it. They are numbered from 1. */

import { allFields } from "../aep/field-mask.js";
import { parsePath } from "../aep/paths.js";
import { notFound } from "../aep/resource-errors.js";
import { type Address, type Collection, pathOf } from "../model/resources.js";
import type { RevisionRow } from "../store/layout.js";
import { LATEST, presentRevision } from "../store/present.js";
import { fromStored } from "../store/values.js";
import type { LivePlace, View } from "../store/view.js";
import type { Handler } from "./call.js";
import { save } from "./save.js";
import type { Service } from "./service.js";
import { write } from "./write.js";

export function parseRevisionPath(
  { resource, segments }: Collection,
  path: string,
): { address: Address; revisionId: string } {
  const ids = parsePath(segments, path);
  const revisionId = ids.pop() ?? "";
  return { address: { resource, ids }, revisionId };
}

export async function findRevision(view: View, place: LivePlace, id: string): Promise<RevisionRow> {
  const version = id === LATEST ? place.row._version : /^[1-9]\d{0,9}$/.test(id) && Number(id);
  const revision = version && (await view.revision(place, version));
  if (!revision) throw notFound(`${pathOf(place)}/revisions/${id}`);
  return revision;
}

export function rollback(service: Service, collection: Collection): Handler {
  const { type } = collection.resource.live;
  return (call) => {
    const { address, revisionId } = parseRevisionPath(collection, call.text("path"));
    return write(service, call, [{ address, trash: "if-absent" }], async (transaction, lookup) => {
      const place = await lookup.live(address);
      const { resource: old } = await findRevision(transaction, place, revisionId);
      const values = fromStored(type.fields, old);
      save(service, transaction, place, values, allFields(type), { evenIfUnchanged: true });
      const newest = await findRevision(transaction, await lookup.live(address), LATEST);
      return { response: presentRevision(address, newest, true), etag: place.row.etag };
    });
  };
}
