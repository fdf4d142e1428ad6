/** The `filter` of the History service's methods. */

import { ApiError } from "../../aep/api-error.js";
import type { MessageType } from "../../aep/fields.js";
import { parseFilter } from "../../aep/filter/check.js";
import type { Lookup } from "../../call/lookup.js";
import type { Service } from "../../call/service.js";
import type { Api } from "../../model/api.js";
import { messageTypeNamed } from "../../model/messages/types.js";
import type { View } from "../../store/index.js";
import { history } from "../../store/index.js";

export const changeType = ({ registry }: Api): MessageType =>
  messageTypeNamed(registry, "undelete.v1.Change");

/** Changes are dropped a little late, so what should be gone is passed over. */
export const keptSince = ({ store }: Service, now: Date): Date =>
  store.historyMs === 0 ? NEVER : new Date(now.getTime() - store.historyMs);

const NEVER = new Date("9999-12-31");

export function requireHistory({ api }: Service, view: View): void {
  if (history.hasHistory(view)) return;
  throw new ApiError({
    code: "FAILED_PRECONDITION",
    reason: "HISTORY_NOT_STARTED",
    detail:
      "This database keeps no history yet. Once no older release uses it, " +
      `\`${api.shortName} upgrade\` starts one.`,
  });
}

export async function selectChanges(
  service: Service,
  lookup: Lookup,
  filter: string,
  since = keptSince(service, lookup.view.now),
): Promise<history.Selection> {
  const { api } = service;
  const condition = parseFilter(changeType(api), filter);
  requireHistory(service, lookup.view);
  return history.selectChanges(lookup.view, await lookup.reach(), api.resources, condition, since);
}
