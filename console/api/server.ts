/** The methods of `undelete.v1.Trash` and `undelete.v1.History`. */

import type { Ledger, Tally } from "../../src/recovery/ledger.js";
import { tallyOf } from "../../src/recovery/ledger.js";
import type {
  Content,
  Description,
  Entry,
  HistoryDescription,
  Page,
  SearchPage,
} from "../../src/recovery/messages.js";
import { asFailure, Failure, type Request, send } from "./http.js";
import type { Operation, Verb, Work } from "./work.js";

export const PAGE_SIZE = 50;

/** Undefined for an operation of another service. */
export function verbOf({ metadata }: Operation): Verb | undefined {
  const [, name] = /undelete\.v1\.(\w+)(Trash|Changes)Metadata$/.exec(metadata?.["@type"]) ?? [];
  return name?.toLowerCase() as Verb | undefined;
}

const routeOf = (verb: Verb): string => `${verb === "undo" ? "history" : "trash"}:${verb}`;

export class Server {
  constructor(
    private readonly token: string,
    private readonly onTokenRefused: (failure: Failure) => void,
  ) {}

  describe(signal: AbortSignal): Promise<Description> {
    return this.call("trash:describe", { signal });
  }

  /** A failure that will not pass is the answer: the trash can be used without the history. */
  describeHistory(signal: AbortSignal): Promise<HistoryDescription | Failure> {
    return this.call<HistoryDescription>("history:describe", { signal }).catch((error: unknown) => {
      if (asFailure(error).isPassing) throw error;
      return asFailure(error);
    });
  }

  async summarize({ name }: Ledger, filter: string, signal: AbortSignal): Promise<Tally> {
    return tallyOf(await this.call(`${name}:summarize`, { query: { filter }, signal }));
  }

  list<Row>(
    { name }: Ledger,
    query: { filter: string; page_token: string },
    signal: AbortSignal,
  ): Promise<Page<Row>> {
    return this.call(name, { query: { ...query, max_page_size: String(PAGE_SIZE) }, signal });
  }

  /** The ID comes from a link, which anyone may have written. */
  async get<Row>({ name }: Ledger, id: string, signal: AbortSignal): Promise<Row> {
    if (!/^[\w-]+$/.test(id)) throw new Failure(404, "Nothing has such an ID.");
    return this.call(`${name}/${id}`, { signal });
  }

  search(query: string, page_token: string, signal: AbortSignal): Promise<SearchPage> {
    return this.call("trash:search", { query: { query, page_token }, signal });
  }

  contents(
    entry: Entry,
    query: { under: string; page_token: string },
    signal: AbortSignal,
  ): Promise<Page<Content>> {
    return this.call(`${entry.path}/contents`, { query, signal });
  }

  preview({ verb, body }: Work): Promise<Operation> {
    return this.call(routeOf(verb), { body: { ...body, validate_only: true } });
  }

  /** Sent again with the same key, it gives the operation that it began the first time. */
  start({ verb, body }: Work, key: string): Promise<Operation> {
    return this.call(routeOf(verb), { body: { ...body, idempotency_key: { key } } });
  }

  operation(path: string, signal: AbortSignal): Promise<Operation> {
    return this.call(path, { signal });
  }

  /** The caller's changes that are under way, wherever they were begun. */
  async running(signal: AbortSignal): Promise<Operation[]> {
    const request = { query: { filter: "done == false" }, signal };
    const { operations } = await this.call<{ operations: Operation[] }>("operations", request);
    return operations.filter((one) => verbOf(one) && !one.metadata.validate_only);
  }

  cancel(path: string): Promise<unknown> {
    return this.call(`${path}:cancel`, { body: {} });
  }

  private async call<Answer>(path: string, request: Request): Promise<Answer> {
    try {
      return await send<Answer>(this.token, path, request);
    } catch (error) {
      const failure = asFailure(error);
      if (failure.status === 401) this.onTokenRefused(failure);
      throw failure;
    }
  }
}
