/** The `filter` of the Trash service's methods. */

import type { MessageType } from "../../aep/fields.js";
import { parseFilter } from "../../aep/filter/check.js";
import type { Api } from "../../model/api.js";
import { messageTypeNamed } from "../../model/messages/types.js";
import { trash } from "../../store/index.js";

export const entryType = ({ registry }: Api): MessageType =>
  messageTypeNamed(registry, "undelete.v1.TrashEntry");

export const parseTrashFilter = (api: Api, text: string): trash.Filter =>
  trash.toTrashFilter(parseFilter(entryType(api), text));
