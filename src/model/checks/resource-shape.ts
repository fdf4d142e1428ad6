/** What the messages of a resource must look like for the engine to store and serve them. */

import { type Field, type MessageType, typesWithin } from "../../aep/fields.js";
import { behaviorsOf, keepsRevisions } from "../descriptors/annotations.js";
import { descriptorOf } from "../messages/types.js";
import type { Collection, Resource } from "../resources.js";
import type { Review } from "./review.js";

/** The type of each field, by its name. */
type Fields = ReadonlyMap<string, string>;

/** The fields that the engine fills. Every row has them; a proto need only declare `path`. */
export const SYSTEM_FIELDS: Fields = new Map([
  ["path", "string"],
  ["uid", "string"],
  ["create_time", "timestamp"],
  ["update_time", "timestamp"],
  ["etag", "string"],
]);

export const DELETION_FIELDS: Fields = new Map([
  ["original_path", "string"],
  ["deletion_id", "string"],
  ["delete_time", "timestamp"],
  ["expire_time", "timestamp"],
  ["deleter", "string"],
]);

const REVISION_FIELDS: Fields = new Map([
  ["path", "string"],
  ["create_time", "timestamp"],
  ["aliases", "repeated string"],
]);

export function checkResourceShape(resource: Resource, review: Review): void {
  const { live, deleted, revisions, ownFields } = resource;
  for (const { fields } of typesWithin(live.type)) {
    for (const field of fields) checkStorable(field, review);
  }
  for (const field of ownFields) {
    if (field.name.startsWith("_") || DELETION_FIELDS.has(field.name)) {
      review.refuse(field, `the name ${field.name} is reserved for the trash; choose another`);
    }
  }
  const system = live.type.fields.filter(({ name }) => SYSTEM_FIELDS.has(name));
  const wanted = [...SYSTEM_FIELDS].filter(
    ([name]) => name === "path" || live.type.byName.has(name),
  );
  requireFields(live.type, new Map(wanted), review);
  for (const field of system) {
    // AEP-122 and AEP-154 say who sets these two, so a proto need not.
    field.outputOnly ||= field.name === "path" || field.name === "etag";
    if (!field.outputOnly) review.refuse(field, "the server sets it, so mark it as OUTPUT_ONLY");
  }
  if (resource.isSingleton && (deleted || revisions || keepsRevisions(live.descriptor))) {
    review.refuse(live.type, "a singleton can have neither revisions nor a trash of its own");
  }
  if (deleted) checkSibling(deleted, review);
  if (revisions) {
    const fields = new Map([...REVISION_FIELDS, ["resource", live.type.fullName]]);
    requirePattern(revisions, [...live.segments, "revisions"], review);
    requireFields(revisions.type, fields, review);
    refuseOtherFields(revisions.type, fields, review);
  }
}

function checkStorable(field: Field, review: Review): void {
  const { kind } = field.type;
  if (kind === "mask" || kind === "any") {
    const instead = kind === "any" ? "a oneof or a Struct" : "a repeated string";
    review.refuse(field, `a resource cannot store this type; use ${instead}`);
  }
  if (field.inputOnly && field.outputOnly) {
    review.refuse(field, "it cannot be both INPUT_ONLY and OUTPUT_ONLY");
  }
  if (field.name !== "path" && behaviorsOf(descriptorOf(field)).has("IDENTIFIER")) {
    review.refuse(field, "only `path` can be the IDENTIFIER");
  }
}

function checkSibling(deleted: Collection, review: Review): void {
  const { live } = deleted.resource;
  const typesOf = (fields: readonly Field[]) =>
    fields.map((field) => [field.name, describe(field)] as const);
  const shown = typesOf(live.type.fields.filter(({ inputOnly }) => !inputOnly));
  const allowed = new Map([...SYSTEM_FIELDS, ...typesOf(live.type.fields), ...DELETION_FIELDS]);
  const segments = [...live.segments.slice(0, -1), `deleted-${live.segments.at(-1)}`];
  requirePattern(deleted, segments, review);
  requireFields(deleted.type, new Map([...shown, ...DELETION_FIELDS]), review);
  refuseOtherFields(deleted.type, allowed, review);
  for (const field of deleted.type.fields) {
    field.inputOnly ||= live.type.byName.get(field.name)?.inputOnly === true;
  }
}

/** A field's type, much as a proto spells it. */
function describe({ type, shape, keyType, hasPresence }: Field): string {
  const plain = type.kind === "json" ? `JSON ${type.holds}` : type.kind;
  const name = type.kind === "message" ? type.message.fullName : plain;
  if (shape === "map") return `map<${keyType?.kind}, ${name}>`;
  if (shape === "list") return `repeated ${name}`;
  const isScalar = !["message", "timestamp", "duration", "mask", "any", "json"].includes(type.kind);
  return hasPresence && isScalar ? `optional ${name}` : name;
}

/** An `optional` field can hold all that a plain one can. */
const fits = (field: Field, wanted: string | undefined): boolean =>
  [wanted, `optional ${wanted}`].includes(describe(field));

export function requireFields(type: MessageType, expected: Fields, review: Review): void {
  for (const [name, wanted] of expected) {
    const field = type.byName.get(name);
    if (!field) review.refuse(type, `it needs the field \`${wanted} ${name}\``);
    else if (!fits(field, wanted)) review.refuse(field, `it must be \`${wanted} ${name}\``);
  }
}

/** A field beyond the expected ones would be accepted and then ignored. */
export function refuseOtherFields(type: MessageType, known: Fields, review: Review): void {
  for (const field of type.fields) {
    const wanted = known.get(field.name);
    if (wanted === undefined) review.refuse(field, "the engine has no use for it; remove it");
    else if (!fits(field, wanted)) review.refuse(field, `it must be \`${wanted} ${field.name}\``);
  }
}

function requirePattern({ type, segments }: Collection, expected: string[], review: Review): void {
  if (segments.join() === expected.join()) return;
  review.refuse(type, `its pattern must be ${expected.join("/{…}/")}/{…}`);
}
