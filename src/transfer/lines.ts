/**
 * The lines of an export. A resource's line is what Get returns. What Get does not show, and an
 * import has to keep, is beside the fields under names that start with `@`.
 */

import { abbreviate, quote } from "../aep/api-error.js";
import type { Message } from "../aep/fields.js";
import { isMessage } from "../aep/fields.js";
import { invalidField } from "../aep/request-errors.js";
import { parseTime } from "../aep/time.js";
import { JsonReader } from "../json/reader.js";
import { writeMessage } from "../json/writer.js";
import type { Api } from "../model/api.js";
import type { Resource } from "../model/resources.js";
import type {
  DeletedRow,
  DeletionFacts,
  Kept,
  LiveRow,
  RevisionRow,
  TreeNode,
} from "../store/index.js";
import { isDeleted, lineageOf, loadLive, presentLive } from "../store/index.js";
import type { LinePath } from "./steps.js";
import { parseLinePath, pathOfSteps } from "./steps.js";

/** Raise this with any change that an older release could misread. */
export const FILE_FORMAT = 1;

export const OPENING = "@export";
export const CLOSING = "@end";

/** A resource, a deletion or a revision. */
export interface Item extends LinePath {
  resource: Resource;
  /** The own fields that the line gives. */
  values: Message;
  kept: Kept;
  deletion?: Partial<DeletionFacts> | undefined;
  /** Where the parent is not in the file: it may go under no other resource with that ID. */
  parentUid?: string | undefined;
}

const IDENTITY = ["uid", "create_time", "update_time", "etag"] as const;

export function openingLine({ name }: Api, facts: object): Message {
  return { [OPENING]: { format: FILE_FORMAT, api: name, ...facts } };
}

export function checkOpening({ name }: Api, opening: unknown): void {
  const { format, api } = isMessage(opening) ? opening : ({} as Message);
  if (format !== FILE_FORMAT) {
    throw invalidField(
      `${OPENING}.format`,
      `is not ${FILE_FORMAT}; import it with a newer release`,
    );
  }
  if (api !== name) throw invalidField(`${OPENING}.api`, `is ${quote(String(api))}, not ${name}`);
}

export class LineWriter {
  constructor(
    private readonly api: Api,
    private readonly withInputOnly: boolean,
  ) {}

  resource(node: TreeNode<LiveRow>, isRoot: boolean): Message {
    const { resource, parent } = node;
    const row = node.row as LiveRow & Partial<DeletedRow>;
    const { delete_time, expire_time, deleter, etag, _live_etag } = row;
    const line = this.fields(resource, pathOfNode(node), { ...row, etag: _live_etag ?? etag });
    if (isRoot && parent && !parent.resource.isOutside) line["@parent_uid"] = parent.row.uid;
    if (delete_time) line["@deletion"] = { delete_time, expire_time, deleter, etag };
    return line;
  }

  revision(node: TreeNode, { _name, resource, create_time }: RevisionRow): Message {
    const path = pathOfNode(node);
    const fields = this.fields(node.resource, path, resource as LiveRow, false);
    return { path: `${path}/revisions/${_name}`, resource: fields, create_time };
  }

  private fields(
    resource: Resource,
    path: string,
    row: LiveRow,
    all = this.withInputOnly,
  ): Message {
    const { type } = resource.live;
    const message = (all ? loadLive : presentLive)({ resource, ids: [] }, row);
    const line = writeMessage(type, message, this.api.registry, all);
    for (const name of IDENTITY) if (!type.byName.has(name)) line[`@${name}`] = row[name];
    return Object.assign({ path }, line, { path });
  }
}

const pathOfNode = (node: TreeNode): string =>
  pathOfSteps(
    lineageOf(node).map((one) => ({
      resource: one.resource,
      id: one.row._name,
      deletionId: isDeleted(one) ? one.row.deletion_id : undefined,
    })),
  );

/** Throws an error that names the field. */
export function readItem(api: Api, json: Message): Item {
  if (typeof json.path !== "string" || json.path === "") throw invalidField("path", "is required");
  const path = parseLinePath(api, json.path);
  const { resource, deletionId } = path.step;
  if (resource.isOutside) throw invalidField("path", "is that of a parent outside the API");
  if (path.revision !== undefined) return readRevision(resource, path, json);

  const { "@deletion": deletion, "@parent_uid": parentUid, ...fields } = json;
  if (deletion !== undefined && !deletionId) {
    throw invalidField("@deletion", "belongs only to a line whose path ends in a deletion");
  }
  return {
    ...path,
    ...readFields(resource, fields, ""),
    deletion: deletionId ? readDeletion(deletion ?? {}) : undefined,
    parentUid: readUid(parentUid, "@parent_uid"),
  };
}

function readRevision(resource: Resource, path: LinePath, json: Message): Item {
  const {
    path: _,
    aliases,
    resource: fields,
    create_time = json.createTime,
    createTime,
    ...others
  } = json;
  refuseOthers(others, "", "a revision");
  if (!isMessage(fields)) throw invalidField("resource", "must be an object");
  const item = { ...path, ...readFields(resource, fields, "resource.") };
  item.kept.update_time ??= readTime(create_time, "create_time");
  return item;
}

function readFields(resource: Resource, json: Message, prefix: string) {
  const { type } = resource.live;
  const own: Message = {};
  const identity: Message = {};
  for (const [key, value] of Object.entries(json)) {
    const name = type.byName.get(key)?.name ?? key;
    const system = IDENTITY.find((one) => (type.byName.has(one) ? one : `@${one}`) === name);
    if (system) identity[system] = value;
    // As a property, `__proto__` would be lost rather than refused.
    else if (name !== "path") Object.defineProperty(own, key, { value, enumerable: true });
  }
  const reader = new JsonReader();
  const message = reader.message(type, own, prefix);
  reader.finish();
  const given = Object.keys(own).flatMap((key) => type.byName.get(key)?.property ?? []);
  const kept: Kept = {
    uid: readUid(identity.uid, `${prefix}uid`),
    create_time: readTime(identity.create_time, `${prefix}create_time`),
    update_time: readTime(identity.update_time, `${prefix}update_time`),
    etag: readEtag(identity.etag, `${prefix}etag`),
  };
  return { resource, kept, values: Object.fromEntries(given.map((one) => [one, message[one]])) };
}

function readDeletion(json: unknown): Partial<DeletionFacts> {
  if (!isMessage(json)) throw invalidField("@deletion", "must be an object");
  const { delete_time, expire_time, deleter, etag, ...others } = json;
  refuseOthers(others, "@deletion.", "a deletion");
  const deleteTime = readTime(delete_time, "@deletion.delete_time");
  if (deleteTime && deleteTime.getTime() < 0)
    throw invalidField("@deletion.delete_time", "is before 1970");
  return {
    delete_time: deleteTime,
    expire_time: readTime(expire_time, "@deletion.expire_time"),
    deleter: readText(deleter, "@deletion.deleter", /^\P{Cs}{1,1024}$/u, "must be text"),
    etag: readEtag(etag, "@deletion.etag"),
  };
}

function refuseOthers(others: Message, prefix: string, what: string): void {
  const [name] = Object.keys(others);
  if (name !== undefined)
    throw invalidField(prefix + abbreviate(name), `is not a field of ${what}`);
}

/** Undefined if it is absent, null or empty. */
function readText(json: unknown, at: string, shape: RegExp, rule: string): string | undefined {
  if ((json ?? "") === "") return undefined;
  if (typeof json === "string" && shape.test(json)) return json;
  throw invalidField(at, rule);
}

const readUid = (json: unknown, at: string): string | undefined =>
  readText(json, at, /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i, "must be a UUID")?.toLowerCase();

const readEtag = (json: unknown, at: string): string | undefined =>
  readText(
    json,
    at,
    /^"[!#-+\--~]{1,128}"$/,
    "must be in quotes of its own, as an ETag header is, with no space or comma",
  );

function readTime(json: unknown, at: string): Date | undefined {
  const rule = "must be a time in RFC 3339, such as 2030-01-31T14:02:00Z";
  const text = readText(json, at, /^/, rule);
  try {
    return text === undefined ? undefined : parseTime(text).date;
  } catch {
    throw invalidField(at, rule);
  }
}

/** The whole resource that an item stands for. */
export const wholeOf = ({ resource, values }: Item): Message => ({
  ...resource.initial(),
  ...values,
});
