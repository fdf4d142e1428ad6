/** The paging of every List (AEP-158): its arguments in, and the next token out. */

import type { Message, MessageType } from "../aep/fields.js";
import { emptyMessage } from "../aep/fields.js";
import { parseFilter } from "../aep/filter/check.js";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, MAX_RESPONSE_BYTES, takeWithin } from "../aep/limits.js";
import { parseOrderBy } from "../aep/order-by.js";
import { openPageToken, sealPageToken } from "../aep/page-token.js";
import { invalidField } from "../aep/request-errors.js";
import type { Page, PageRequest, View } from "../store/index.js";
import type { Call } from "./call.js";
import type { Service } from "./service.js";

/** Leaves room for the token. */
const PAGE_BYTES = MAX_RESPONSE_BYTES - 32 * 1024;

export interface Listing {
  /** What `filter` and `order_by` may name. */
  type: MessageType;
  /** The response's property for the rows. */
  results: string;
  readPage(view: View, request: PageRequest): Promise<Page>;
}

export async function answerPage(
  { store }: Service,
  call: Call,
  listing: Listing,
): Promise<Message> {
  const [filter, orderBy, token] = [
    call.text("filter"),
    call.text("orderBy"),
    call.text("pageToken"),
  ];
  // The page size and `skip` may change from page to page; these may not.
  const query = JSON.stringify([call.method.name, call.text("parent"), filter, orderBy]);
  const request = {
    size: Math.min(count(call, "maxPageSize", "max_page_size") || DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE),
    skip: count(call, "skip", "skip"),
    orderBy: parseOrderBy(listing.type, orderBy),
    after: token === "" ? undefined : openPageToken(store.pageTokenSecret, query, token),
  };
  // A parsed filter can weigh a hundred times its text, so a call that waits its turn holds none.
  const page = await store.scan(call, (view) =>
    listing.readPage(view, { ...request, filter: parseFilter(listing.type, filter) }),
  );
  const empty = emptyMessage(call.method.response);
  const sizeOf = (message: Message): number =>
    call.method.responseCodec.encode({ ...empty, [listing.results]: [message] }).finish().length;
  const messages = takeWithin(PAGE_BYTES, page.messages, sizeOf);
  const isLast = !page.hasMore && messages.length === page.messages.length;
  const nextPageToken = isLast
    ? ""
    : sealPageToken(store.pageTokenSecret, query, page.positionOf(messages.length - 1));
  return { ...empty, [listing.results]: messages, nextPageToken };
}

function count(call: Call, property: string, field: string): number {
  const value = Number(call.request[property] ?? 0);
  if (value < 0) throw invalidField(field, "must not be negative");
  return value;
}
