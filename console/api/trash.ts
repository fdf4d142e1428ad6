/** The methods of `undelete.v1.Trash`. */

import type {
  Content,
  Description,
  Entry,
  Page,
  Summary,
} from "../../src/trash-client/messages.js";
import type { Change, Operation, Verb } from "./changes.js";
import { asFailure, Failure, type Request, send } from "./http.js";

export const PAGE_SIZE = 50;

/** Undefined for an operation of another service. */
export function verbOf({ metadata }: Operation): Verb | undefined {
  const [, name] = /undelete\.v1\.(\w+)TrashMetadata$/.exec(metadata?.["@type"]) ?? [];
  return name?.toLowerCase() as Verb | undefined;
}

export class Trash {
  constructor(
    private readonly token: string,
    private readonly onTokenRefused: (failure: Failure) => void,
  ) {}

  describe(signal: AbortSignal): Promise<Description> {
    return this.call("trash:describe", { signal });
  }

  summarize(filter: string, signal: AbortSignal): Promise<Summary> {
    return this.call("trash:summarize", { query: { filter }, signal });
  }

  list(filter: string, page_token: string, signal: AbortSignal): Promise<Page<Entry>> {
    const query = { filter, page_token, max_page_size: String(PAGE_SIZE) };
    return this.call("trash", { query, signal });
  }

  /** The ID comes from a link, which anyone may have written. */
  async entry(id: string, signal: AbortSignal): Promise<Entry> {
    if (!/^[\w-]+$/.test(id)) throw new Failure(404, "No entry has such an ID.");
    return this.call(`trash/${id}`, { signal });
  }

  contents(
    entry: Entry,
    query: { under: string; page_token: string },
    signal: AbortSignal,
  ): Promise<Page<Content>> {
    return this.call(`${entry.path}/contents`, { query, signal });
  }

  preview({ verb, body }: Change): Promise<Operation> {
    return this.call(`trash:${verb}`, { body: { ...body, validate_only: true } });
  }

  /** Sent again with the same key, it gives the operation that it began the first time. */
  start({ verb, body }: Change, key: string): Promise<Operation> {
    return this.call(`trash:${verb}`, { body: { ...body, idempotency_key: { key } } });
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
