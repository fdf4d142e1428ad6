/**
 * A client with one face over gRPC and REST. Messages are proto3 JSON, and a path picks the
 * method.
 */

import { grpcTransport } from "./driver/grpc.js";
import { kindAt, messageAt, PUBLISHER, sample } from "./driver/kinds.js";
import { idOf, newId, parentOf } from "./driver/paths.js";
import { restTransport } from "./driver/rest.js";

export const TRANSPORTS = { gRPC: grpcTransport, REST: restTransport };

/** A top-level request need not have the field at all. */
const parentField = (path) => (parentOf(path) ? { parent: parentOf(path) } : {});

/** The options of every call are further request fields, and `headers`. */
export class Driver {
  #sharedParents = new Map();

  constructor(
    readonly server,
    readonly transport = "gRPC",
    definition = PUBLISHER.api,
    caller = {},
  ) {
    const { send, close } = TRANSPORTS[transport](server, definition);
    this.call = (method, { headers = {}, ...request } = {}) =>
      send(method, request, { ...caller.headers, ...headers });
    this.close = close;
  }

  /** Any method that is named after the message at its `path`. */
  on(verb, path, options = {}) {
    return this.call(verb + messageAt(path), { path, ...options });
  }

  create(path, body = sample(kindAt(path)), options = {}) {
    const request = { ...parentField(path), id: idOf(path), [kindAt(path).field]: body };
    return this.call(`Create${messageAt(path)}`, { ...request, ...options });
  }

  get = (path, options) => this.on("Get", path, options);
  inspect = (path) => this.on("Inspect", path);
  delete = (path, options) => this.on("Delete", path, options);
  purge = (path, options) => this.on("Purge", path, options);
  update = (path, body, options) =>
    this.on("Update", path, { [kindAt(path).field]: body, ...options });
  apply = (path, body, options) =>
    this.on("Apply", path, { [kindAt(path).field]: body, ...options });
  rollback = (path, options) => this.call(`Rollback${kindAt(path).name}`, { path, ...options });
  wait = ({ path }) => this.call("WaitOperation", { path });

  async undelete(path, options) {
    return (await this.on("Undelete", path, options))[kindAt(path).field];
  }

  /** `collection` is such as `publishers/acme/deleted-books`. */
  list = (collection, options) => this.#onCollection("List", collection, options);
  bulkUndelete = (collection, filter, options) =>
    this.#onCollection("BulkUndelete", collection, { filter, ...options });

  async *pages(collection, options = {}) {
    let page_token = "";
    do {
      const page = await this.list(collection, { ...options, page_token });
      yield page;
      page_token = page.next_page_token;
    } while (page_token !== "");
  }

  async listAll(collection, options) {
    const rows = [];
    for await (const { results } of this.pages(collection, options)) rows.push(...results);
    return rows;
  }

  /** An unused path. Tests share its parent, unless they ask for an ancestry of their own. */
  async freshPath(kind, { alone = false } = {}) {
    const own = `${kind.collection}/${newId()}`;
    if (!kind.parent) return own;
    if (alone) return `${(await this.add(kind.parent, { alone })).path}/${own}`;
    if (!this.#sharedParents.has(kind)) this.#sharedParents.set(kind, this.add(kind.parent));
    return `${(await this.#sharedParents.get(kind)).path}/${own}`;
  }

  async add(kind, options) {
    return this.create(await this.freshPath(kind, options));
  }

  /** Creates `count` resources beside an unused path, whose IDs start with its own and ascend. */
  addMany(path, count, body) {
    const paths = Array.from({ length: count }, (_, n) => `${path}-${String(n).padStart(4, "0")}`);
    return Promise.all(paths.map((one) => this.create(one, body)));
  }

  #onCollection(verb, collection, options) {
    const member = `${collection}/-`;
    return this.call(`${verb}${messageAt(member)}s`, { ...parentField(member), ...options });
  }
}
