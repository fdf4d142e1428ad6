/** The paging of every List (AEP-158): its arguments in, and the next token out. */

import { emptyMessage, isMessage, type Message, type MessageType } from "../aep/fields.js";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, MAX_RESPONSE_BYTES, takeWithin } from "../aep/limits.js";
import { parseOrderBy } from "../aep/order-by.js";
import { openPageToken, sealPageToken } from "../aep/page-token.js";
import { invalidField } from "../aep/request-errors.js";
import type { Page, PageRequest } from "../store/index.js";
import type { Call } from "./call.js";
import type { Service } from "./service.js";

/** Leaves room for the token. */
const PAGE_BYTES = MAX_RESPONSE_BYTES - 32 * 1024;

interface Listing {
  /** What `filter` and `order_by` may name. */
  type: MessageType;
  /** The response's property for the rows. */
  results: string;
  /** A parsed filter can weigh a hundred times its text, so it is parsed only in its turn. */
  read(request: Omit<PageRequest, "filter">, filter: string): Promise<Page<Message>>;
}

export async function answerPage(
  { store }: Service,
  call: Call,
  listing: Listing,
): Promise<Message> {
  const filter = call.text("filter");
  const orderBy = call.text("orderBy");
  const token = call.text("pageToken");
  // The page size and `skip` may change from page to page; these may not. The tenant, `under`
  // and `query` are outside the list so that the tokens of earlier releases stay valid.
  const query =
    (call.caller.tenant?.path ?? "") +
    JSON.stringify([call.method.name, call.text("parent"), filter, orderBy]) +
    call.text("under") +
    call.text("query");
  const request = {
    size: Math.min(count(call, "maxPageSize", "max_page_size") || DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE),
    skip: count(call, "skip", "skip"),
    orderBy: parseOrderBy(listing.type, orderBy),
    after: token === "" ? undefined : openPageToken(store.pageTokenSecret, query, token),
  };
  const page = await listing.read(request, filter);
  const empty = emptyMessage(call.method.response);
  const sizeOf = (message: Message): number =>
    call.method.responseCodec.encode({ ...empty, [listing.results]: [message] }).finish().length;
  const surelyFits = mostEncodedBytes(page.rows) <= PAGE_BYTES;
  const messages = surelyFits ? page.rows : takeWithin(PAGE_BYTES, page.rows, sizeOf);
  const isLast = !page.hasMore && messages.length === page.rows.length;
  const nextPageToken = isLast
    ? ""
    : sealPageToken(store.pageTokenSecret, query, page.positionOf(messages.length - 1));
  return { ...empty, [listing.results]: messages, nextPageToken };
}

/** More than a tag, a length and any number take together, even inside a `Struct` or a map. */
const BYTES_PER_VALUE = 48;

/** A generous bound, which costs far less than encoding. */
export function mostEncodedBytes(value: unknown): number {
  if (typeof value === "string") return BYTES_PER_VALUE + 3 * value.length;
  if (value instanceof Uint8Array) return BYTES_PER_VALUE + value.length;
  let bytes = BYTES_PER_VALUE;
  if (Array.isArray(value) || value instanceof Map) {
    for (const item of value) bytes += mostEncodedBytes(item);
  } else if (isMessage(value)) {
    for (const name in value) bytes += 3 * name.length + mostEncodedBytes(value[name]);
  }
  return bytes;
}

function count(call: Call, property: string, field: string): number {
  const value = Number(call.request[property] ?? 0);
  if (value < 0) throw invalidField(field, "must not be negative");
  return value;
}
