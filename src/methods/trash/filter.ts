/** The `filter` of the Trash service's methods. */

import type { MessageType } from "../../aep/fields.js";
import { parseFilter } from "../../aep/filter/check.js";
import type { Api } from "../../model/api.js";
import { messageType } from "../../model/message-types.js";
import { trash } from "../../store/index.js";

export function entryType({ registry }: Api): MessageType {
  const descriptor = registry.getMessage("undelete.v1.TrashEntry");
  if (!descriptor) throw new Error("The descriptors lack undelete.v1.TrashEntry");
  return messageType(descriptor);
}

export const parseTrashFilter = (api: Api, text: string): trash.Filter =>
  trash.toTrashFilter(parseFilter(entryType(api), text));
