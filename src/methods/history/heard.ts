/** A change as a listener gets it: in code, and as JSON. */

import { withDefaults } from "../../aep/field-defaults.js";
import type { Message } from "../../aep/fields.js";
import type { HeardChange } from "../../call/definition.js";
import { writeMessage } from "../../json/writer.js";
import type { Api } from "../../model/api.js";
import type { Resource } from "../../model/resources.js";
import type { history, LiveRow } from "../../store/index.js";
import { presentLive } from "../../store/index.js";
import { presentChange } from "./present.js";
import { changeType } from "./select.js";

export function heardChange(api: Api, row: history.ChangeRow, arrival?: LiveRow): HeardChange {
  const resource = resourceOf(api, row.resource_type);
  const live = arrival && presentLive({ resource, ids: [] }, arrival);
  if (live) live.path = row.resource_path;
  const change = presentChange(api, { resource, row });
  change.kind = row.kind;
  change.resource = live && withDefaults(resource.live.type, live);
  return change as Message & HeardChange;
}

/** As the History service would give it over REST. */
export function heardJson(api: Api, change: HeardChange): Message {
  const { kind, resource, resourceType } = change;
  const { type } = resourceOf(api, resourceType).live;
  const json = writeMessage(changeType(api), { ...change, resource: undefined }, api.registry);
  const packed = resource && {
    "@type": `type.googleapis.com/${type.fullName}`,
    ...writeMessage(type, resource, api.registry),
  };
  return { ...json, kind, resource: packed };
}

/** An instance with newer protos may have made the change, and will be able to deliver it. */
export function resourceOf({ resources }: Api, typeName: string): Resource {
  const resource = resources.find(({ live }) => live.typeName === typeName);
  if (!resource) throw new Error(`The protos of this server have no ${typeName}`);
  return resource;
}
