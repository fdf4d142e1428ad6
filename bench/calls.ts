/** The calls that the benchmark makes, each in its gRPC and its REST spelling. */

import { BookstoreDefinition } from "../gen/example/bookstore/v1/bookstore.js";

export interface Request {
  rpc: string;
  message: Uint8Array;
  /** The HTTP method and URL. */
  line: string;
  body: string;
  /** Text that a right answer contains. */
  expected: string;
  token?: string | undefined;
}

type Methods = typeof BookstoreDefinition.methods;
type Fields<Name extends keyof Methods> = Parameters<
  Methods[Name]["requestType"]["fromPartial"]
>[0];

interface Encoder {
  fromPartial(fields: object): object;
  encode(message: object): { finish(): Uint8Array };
}

function request<Name extends keyof Methods>(
  name: Name,
  fields: Fields<Name>,
  line: string,
  expected: string,
  body?: object,
): Request {
  const method = BookstoreDefinition.methods[name];
  const type: Encoder = method.requestType;
  const message = type.encode(type.fromPartial(fields)).finish();
  return {
    rpc: `/${BookstoreDefinition.fullName}/${method.name}`,
    message,
    line,
    body: body ? JSON.stringify(body) : "",
    expected,
  };
}

/** No two are the same, so that the field may be unique. */
const publisher = (id: string) => ({
  description: `A small house that prints novels, memoirs and the odd book of verse: ${id}`,
});
export const BOOK = {
  title: "A Field Guide to Second Chances",
  isbn: ["9780000000002"],
  price: 1800,
  published: true,
  edition: 1,
};

const book = (id: string) => ({ ...BOOK, title: `A Field Guide to ${id}` });

export const calls = {
  create: (id: string) =>
    request(
      "createPublisher",
      { id, publisher: publisher(id) },
      `POST /publishers?id=${id}`,
      "publishers/",
      publisher(id),
    ),
  get: (id: string) =>
    request("getPublisher", { path: `publishers/${id}` }, `GET /publishers/${id}`, "publishers/"),
  update: (id: string, text: string) =>
    request(
      "updatePublisher",
      { path: `publishers/${id}`, publisher: publisher(text) },
      `PATCH /publishers/${id}`,
      "publishers/",
      publisher(text),
    ),
  delete: (id: string) =>
    request(
      "deletePublisher",
      { path: `publishers/${id}`, force: true },
      `DELETE /publishers/${id}?force=true`,
      "",
    ),
  undelete: (id: string) =>
    request(
      "undeleteDeletedPublisher",
      { path: `deleted-publishers/${id}` },
      `POST /deleted-publishers/${id}:undelete`,
      "publishers/",
      {},
    ),
  createBook: (parent: string, id: string) =>
    request(
      "createBook",
      { parent, id, book: book(id) },
      `POST /${parent}/books?id=${id}`,
      "publishers/",
      book(id),
    ),
  getBook: (path: string) => request("getBook", { path }, `GET /${path}`, "publishers/"),
  deleteBook: (path: string) => request("deleteBook", { path }, `DELETE /${path}`, ""),
  list: () =>
    request(
      "listPublishers",
      { maxPageSize: 10 },
      "GET /publishers?max_page_size=10",
      "publishers/",
    ),
  listBooks: (parent: string) =>
    request(
      "listBooks",
      { parent, maxPageSize: 10 },
      `GET /${parent}/books?max_page_size=10`,
      `${parent}/books/`,
    ),
};
