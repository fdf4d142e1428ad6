/** `aep-bookstore`: the gRPC client and the messages. */

import { BookstoreDefinition } from "../../gen/example/bookstore/v1/bookstore.js";
import { HistoryDefinition } from "../../gen/undelete/v1/history.js";
import { TrashDefinition } from "../../gen/undelete/v1/trash.js";
import { type ClientOf, type ClientOptions, connect } from "../client/grpc-client.js";

// grpc-js takes only credentials of its own copy, and a program may have another version of it.
export { credentials } from "@grpc/grpc-js";
export { Operation } from "../../gen/aep/api/operation.js";
export { ProblemDetails } from "../../gen/aep/api/problem_details.js";
export { Book, Book_Author, Book_State } from "../../gen/example/bookstore/v1/book.js";
export { BookEdition } from "../../gen/example/bookstore/v1/book_edition.js";
export { BookRevision } from "../../gen/example/bookstore/v1/book_revision.js";
export { DeletedBook } from "../../gen/example/bookstore/v1/deleted_book.js";
export { DeletedBookEdition } from "../../gen/example/bookstore/v1/deleted_book_edition.js";
export { DeletedItem } from "../../gen/example/bookstore/v1/deleted_item.js";
export { DeletedPublisher } from "../../gen/example/bookstore/v1/deleted_publisher.js";
export { DeletedStore } from "../../gen/example/bookstore/v1/deleted_store.js";
export { Isbn } from "../../gen/example/bookstore/v1/isbn.js";
export { Item } from "../../gen/example/bookstore/v1/item.js";
export { ItemRevision } from "../../gen/example/bookstore/v1/item_revision.js";
export { Publisher } from "../../gen/example/bookstore/v1/publisher.js";
export { PublisherRevision } from "../../gen/example/bookstore/v1/publisher_revision.js";
export { Store } from "../../gen/example/bookstore/v1/store.js";
export { StoreRevision } from "../../gen/example/bookstore/v1/store_revision.js";
export {
  Change,
  Change_Field,
  Change_Kind,
  ChangeSummary,
  HistoryDescription,
  UndoChangesMetadata,
  UndoChangesRequest_OnConflict,
  UndoChangesResult,
} from "../../gen/undelete/v1/history.js";
export {
  EraseTrashMetadata,
  EraseTrashResult,
  ExtendTrashMetadata,
  ExtendTrashResult,
  RestoreTrashMetadata,
  RestoreTrashRequest_OnConflict,
  RestoreTrashResult,
  TrashContent,
  TrashDescription,
  TrashEntry,
  TrashSummary,
} from "../../gen/undelete/v1/trash.js";
export {
  BulkUndeleteMetadata,
  BulkUndeleteResult,
  Inspection,
  Inspection_State,
} from "../../gen/undelete/v1/undelete.js";
export {
  type CallOptions,
  type ClientOf,
  type ClientOptions,
  connect,
} from "../client/grpc-client.js";
export { paginate } from "../client/paginate.js";
export { ProblemError } from "../client/problem-error.js";

const DEFAULT_ADDRESS = "127.0.0.1:50051";

export type BookstoreClient = ClientOf<BookstoreDefinition>;

export const connectBookstore = (
  address = DEFAULT_ADDRESS,
  options?: ClientOptions,
): BookstoreClient => connect(BookstoreDefinition, address, options);

export type TrashClient = ClientOf<TrashDefinition>;

/** The Trash service, which the Bookstore and every other API on the engine serve alike. */
export const connectTrash = (address = DEFAULT_ADDRESS, options?: ClientOptions): TrashClient =>
  connect(TrashDefinition, address, options);

export type HistoryClient = ClientOf<HistoryDefinition>;

/** The History service, which is likewise the same for every API. */
export const connectHistory = (address = DEFAULT_ADDRESS, options?: ClientOptions): HistoryClient =>
  connect(HistoryDefinition, address, options);
