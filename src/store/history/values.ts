/** The values of an update, on their way into the history and out of it. */

import type { Document } from "mongodb";
import type { Difference } from "../../aep/differences.js";
import { differencesOf, pruned } from "../../aep/differences.js";
import { unquoteMapKey } from "../../aep/field-mask.js";
import type { Field, MessageType } from "../../aep/fields.js";
import { nestedType } from "../../aep/fields.js";
import type { Resource } from "../../model/resources.js";
import type { Row } from "../rows/layout.js";
import { fromStored, toStored } from "../rows/values.js";
import type { ChangedValues } from "./change-row.js";

export function changedValues(resource: Resource, before: Row, after: Row): ChangedValues {
  // A column that is the very same in both rows needs no closer look.
  const touched = resource.ownFields.filter(({ column }) => before[column] !== after[column]);
  const [was, is] = [fromStored(touched, before, "all"), fromStored(touched, after, "all")];
  const parts = differencesOf(touched, was, is);
  const changed = [...new Set(parts.flatMap(({ fields }) => fields.slice(0, 1)))];
  const [earlier, later] = pruned(changed, was, is);
  const names = parts.flatMap(({ fields }) =>
    fields.map((_, depth) => columnsOf(fields.slice(0, depth + 1))),
  );
  const keys = parts
    .filter((part) => part.key !== undefined && !isHidden(part))
    .map(({ fields, key }) => `${columnsOf(fields)}.${key}`);
  return {
    before: toStored(changed, earlier),
    after: toStored(changed, later),
    names: [...new Set(names)],
    keys: keys.length > 0 ? keys : undefined,
  };
}

/** A field that the proto has dropped since is passed over. */
export function partsOfChange({ ownFields }: Resource, change: ChangedValues): Difference[] {
  const { before, after } = change;
  if (!before || !after) return [];
  const fields = ownFields.filter(({ column }) => Object.hasOwn(before, column));
  return differencesOf(fields, fromStored(fields, before, "all"), fromStored(fields, after, "all"));
}

export const isHidden = ({ fields }: Difference): boolean =>
  fields.some(({ inputOnly }) => inputOnly);

const columnsOf = (fields: readonly Field[]): string =>
  fields.map(({ column }) => column).join(".");

/** Today's name of one of a change's `names`, if the proto still has the field. */
export function fieldNameOf({ live }: Resource, stored: string): string | undefined {
  const names: string[] = [];
  let type: MessageType | undefined = live.type;
  for (const column of stored.split(".")) {
    const field: Field | undefined = type?.fields.find((one) => one.column === column);
    if (!field) return undefined;
    names.push(field.name);
    type = nestedType(field);
  }
  return names.join(".");
}

/** Finds the changes of a resource that have a field or an entry, if it can have that one. */
export function queryForField({ live }: Resource, name: string): Document | undefined {
  const steps = name.split(".");
  const fields: Field[] = [];
  let type: MessageType | undefined = live.type;
  for (const [depth, step] of steps.entries()) {
    if (!type)
      return { keys: `${columnsOf(fields)}.${unquoteMapKey(steps.slice(depth).join("."))}` };
    const field: Field | undefined = type.byName.get(step);
    if (!field) return undefined;
    fields.push(field);
    type = nestedType(field);
  }
  return { names: columnsOf(fields) };
}
