/** The History service, for tests that share a server: each signs its calls with a request ID. */

import { expect } from "vitest";
import { newId } from "./paths.js";

/** A caller whose changes `filter` picks. Give `options` to each of its calls. */
export function newAuthor() {
  const id = newId();
  return { options: { headers: { "x-request-id": id } }, filter: `request_id == "${id}"` };
}

export const changedSince = (time) => `change_time >= timestamp("${time}")`;

export const changedUnder = (path) =>
  `(resource_path == "${path}" || resource_path.startsWith("${path}/"))`;

/** Newest first. */
export async function changes(api, filter, options = {}) {
  const rows = [];
  let page_token = "";
  do {
    const page = await api.call("ListChanges", { filter, page_token, ...options });
    rows.push(...page.results);
    page_token = page.next_page_token;
  } while (page_token !== "");
  return rows;
}

async function finished(api, request) {
  let operation = await api.call("UndoChanges", request);
  while (!operation.done) operation = await api.wait(operation);
  if (operation.error) throw new Error(operation.error.detail);
  const { "@type": _, ...result } = operation.response;
  return { result, path: operation.path };
}

/** Previews first, and demands the same result. `again` is a filter for the undo's own changes. */
export async function undo(api, filter, { isRefusedByRule, ...options } = {}) {
  const preview = await finished(api, { filter, ...options, validate_only: true });
  const { result, path } = await finished(api, { filter, ...options });
  if (!isRefusedByRule) expect(preview.result, "the preview").toEqual(result);
  const { undone_count, conflict_count, lost_count, conflicts, losses } = result;
  return {
    ...result,
    counts: [undone_count, conflict_count, lost_count],
    reasons: [...conflicts, ...losses].map(({ reason }) => reason),
    again: `operation == "${path}"`,
  };
}

/** What an undo gives back of a resource. */
export const undoable = ({ etag, update_time, ...rest }) => rest;
