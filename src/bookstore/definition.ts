/** All that is peculiar to the Bookstore. Everything else follows from its protos. */

import { Book_State as State } from "../../gen/example/bookstore/v1/book.js";
import { BookstoreDefinition } from "../../gen/example/bookstore/v1/bookstore.js";
import { ApiError } from "../aep/api-error.js";
import type { Message } from "../aep/fields.js";
import type { ApiDefinition, CustomMethod } from "../call/definition.js";

const refuse = (book: Message, reason: string, why: string): ApiError =>
  new ApiError({
    code: "FAILED_PRECONDITION",
    reason,
    detail: `${book.path} ${why}.`,
    variables: { path: String(book.path) },
  });

function requireActive(book: Message): void {
  if (book.state === State.ARCHIVED) {
    throw refuse(book, "BOOK_ARCHIVED", "is archived; unarchive it to change it");
  }
}

function requireArchived(book: Message): void {
  if (book.state !== State.ARCHIVED) throw refuse(book, "BOOK_NOT_ARCHIVED", "is not archived");
}

const changeState = (check: (book: Message) => void, state: State): CustomMethod => ({
  resource: "book",
  scope: "write",
  run({ resource, update }) {
    check(resource);
    return update({ state });
  },
});

export const bookstore: ApiDefinition = {
  service: BookstoreDefinition,
  descriptors: new URL("../../gen/bookstore.binpb", import.meta.url),
  rules: { book: { initial: { state: State.ACTIVE }, beforeChange: requireActive } },
  customMethods: {
    ArchiveBook: changeState(requireActive, State.ARCHIVED),
    UnarchiveBook: changeState(requireArchived, State.ACTIVE),
    MoveItem: { resource: "item", scope: "write", run: ({ moveTo }) => moveTo("target_store") },
  },
};
