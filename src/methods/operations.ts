/** Get, List, Wait and Cancel for operations (AEP-151). A caller sees only its own. */

import { setTimeout as sleep } from "node:timers/promises";
import { fromJson, type JsonObject } from "@bufbuild/protobuf";
import { AnySchema } from "@bufbuild/protobuf/wkt";
import { type ApiError, toProblem } from "../aep/api-error.js";
import { cancelled } from "../aep/call-errors.js";
import { isMessage, type Message } from "../aep/fields.js";
import { parseFilter } from "../aep/filter/check.js";
import { parsePath } from "../aep/paths.js";
import { UNTAGGED } from "../aep/preconditions.js";
import { invalidField } from "../aep/request-errors.js";
import { notFound } from "../aep/resource-errors.js";
import { seesTrash } from "../call/access.js";
import type { Call, Handler } from "../call/call.js";
import type { Lookup } from "../call/lookup.js";
import { answerPage } from "../call/paging.js";
import { read, scan } from "../call/read.js";
import type { Service } from "../call/service.js";
import type { Api } from "../model/api.js";
import { messageTypeNamed } from "../model/messages/types.js";
import {
  findOperation,
  listOperations as listRows,
  mapPage,
  type OperationRow,
  type OperationState,
  operationNeed,
  type StoredMessage,
  updateOperation,
  type View,
} from "../store/index.js";
import { write } from "../write/write.js";

const POLL_MS = 50;
/** Wait answers this long before the call's deadline, so that its answer arrives in time. */
const WAIT_MARGIN_MS = 250;

export const storedMessage = (type: string, fields: Message = {}): StoredMessage => ({
  "@type": `type.googleapis.com/${type}`,
  ...fields,
});

export function failedWith(api: Api, error: ApiError): OperationState {
  const { type, status, title, detail } = toProblem(error, api.name, "");
  return { done: true, error: { type, status, title, detail } };
}

/** An operation that only `validate_only` made is not kept, so it has no `_id` and no path. */
export function presentOperation(
  { registry }: Api,
  row: OperationState & { _id?: string },
): Message {
  const pack = (stored: StoredMessage | undefined) =>
    stored && fromJson(AnySchema, stored as JsonObject, { registry });
  const path = row._id ? `operations/${row._id}` : "";
  return {
    path,
    done: row.done,
    metadata: pack(row.metadata),
    response: pack(row.response),
    error: row.error && { ...row.error, instance: path },
  };
}

const idOf = (call: Call): string => parsePath(["operations"], call.text("path")).join();

async function ownOperation(view: View, lookup: Lookup, call: Call): Promise<OperationRow> {
  const id = idOf(call);
  const row = await findOperation(view, id);
  if (row?.owner !== (await lookup.owner()) || (row.trash && !seesTrash(call.caller))) {
    throw notFound(`operations/${id}`);
  }
  return row;
}

export function getOperation(service: Service): Handler {
  return (call) => {
    const id = idOf(call);
    return read(service, call, operationNeed(id), async (lookup, view) =>
      presentOperation(service.api, await ownOperation(view, lookup, call)),
    );
  };
}

export function waitOperation(service: Service): Handler {
  const get = getOperation(service);
  return async (call) => {
    const { timeout } = call.request;
    const asked = isMessage(timeout)
      ? Number(timeout.seconds) * 1000 + Number(timeout.nanos) / 1e6
      : Number.POSITIVE_INFINITY;
    if (asked < 0) throw invalidField("timeout", "must not be negative");
    const until = Math.min(performance.now() + asked, call.deadline - WAIT_MARGIN_MS);
    for (;;) {
      const operation = await get(call);
      const left = until - performance.now();
      if (operation.done || left <= 0 || service.isDraining()) return operation;
      await sleep(Math.min(POLL_MS, left));
    }
  };
}

export function cancelOperation(service: Service): Handler {
  return (call) => {
    const id = idOf(call);
    return write(service, call, [operationNeed(id)], async ({ transaction, lookup }) => {
      const row = await ownOperation(transaction, lookup, call);
      const why = cancelled("The operation was cancelled; what it had done by then stays done.");
      if (!row.done) updateOperation(transaction, row, failedWith(service.api, why));
      return { response: {}, etag: UNTAGGED };
    });
  };
}

export function listOperations(service: Service): Handler {
  const type = messageTypeNamed(service.api.registry, "aep.api.Operation");
  return (call) => {
    parsePath([], call.text("parent"), "parent");
    return answerPage(service, call, {
      type,
      results: "operations",
      async read(request, filter) {
        const page = await scan(service, call, async (lookup, view) => {
          const reader = { owner: await lookup.owner(), trash: seesTrash(call.caller) };
          return listRows(view, reader, { ...request, filter: parseFilter(type, filter) });
        });
        return mapPage(page, (row) => presentOperation(service.api, row));
      },
    });
  };
}
