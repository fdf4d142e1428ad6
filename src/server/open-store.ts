/** Opens the store as the settings ask, for a server or for an import. */

import { milliseconds } from "../aep/duration.js";
import type { ApiCode } from "../call/definition.js";
import type { Api } from "../model/api.js";
import { writesFreely } from "../model/checks/own-code.js";
import type { QueueObserver } from "../store/queues/waiting.js";
import { Store } from "../store/store.js";
import type { Settings } from "./settings.js";

interface Opening {
  api: Api;
  definition: ApiCode;
  settings: Settings;
  observer: QueueObserver;
  warn(message: string, error?: unknown): void;
}

export const openStore = (uri: string, { api, definition, settings, ...others }: Opening) =>
  Store.open({
    uri,
    defaultDatabase: api.shortName,
    resources: api.resources,
    retentionMs: milliseconds(settings.retention),
    historyMs: milliseconds(settings.history ?? settings.retention),
    apiName: api.name,
    revisionsKept: settings.revisions,
    guardsTops: writesFreely(definition),
    maxBatch: settings.maxBatch,
    ...others,
  });
