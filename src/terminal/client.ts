/** Calls to the Trash and History services over REST. A failure says what to do about it. */

import { messageOf, quote, withoutCredentials } from "../aep/api-error.js";
import type { Ledger, Tally } from "../recovery/ledger.js";
import { tallyOf } from "../recovery/ledger.js";
import type { Page, Problem } from "../recovery/messages.js";
import { Failure } from "./invocation.js";

const MAX_PAGE_SIZE = 1000;
const PASSING_STATUSES = [429, 502, 503, 504];

/** The server is away or busy, so the same call may yet succeed. */
export class Outage extends Failure {}

export class Refusal extends Failure {
  constructor(
    message: string,
    readonly reason: string,
  ) {
    super(message);
  }
}

export interface Request {
  /** Makes it a POST. */
  body?: object;
  query?: Record<string, string>;
  idempotencyKey?: string;
  timeoutMs?: number;
  /** Instead of the client's own. */
  signal?: AbortSignal;
}

interface ClientOptions {
  server: string;
  token: string | undefined;
  tokenVariable: string;
  signal: AbortSignal;
}

export class Client {
  private readonly base: string;
  private readonly token: string;

  constructor(private readonly options: ClientOptions) {
    this.base = baseUrlOf(options.server);
    this.token = options.token?.trim().replace(/^Bearer +/i, "") ?? "";
    // Otherwise fetch would refuse it, in words that quote it.
    if (/[^!-~]/.test(this.token)) {
      throw new Failure(`${options.tokenVariable} must hold one token, and nothing else.`);
    }
  }

  async call<Answer>(path: string, request: Request = {}): Promise<Answer> {
    const { response, text } = await this.send(path, request);
    const json = parseObject(text);
    if (response.ok && json) return json as Answer;
    const problem = typeof json?.detail === "string" ? json : undefined;
    throw this.failureOf(path, response, problem);
  }

  async summarize({ name }: Ledger, filter: string): Promise<Tally> {
    return tallyOf(await this.call(`${name}:summarize`, { query: { filter } }));
  }

  async *pages<Row>(path: string, query: Request["query"], limit: number): AsyncGenerator<Row[]> {
    let page_token = "";
    let left = limit;
    while (left > 0) {
      const max_page_size = String(Math.min(left, MAX_PAGE_SIZE));
      const page = await this.call<Page<Row>>(path, {
        query: { ...query, max_page_size, page_token },
      });
      yield page.results;
      if (!page.next_page_token) return;
      page_token = page.next_page_token;
      left -= page.results.length;
    }
  }

  async rows<Row>(path: string, query: Request["query"], limit: number): Promise<Row[]> {
    const rows: Row[] = [];
    for await (const page of this.pages<Row>(path, query, limit)) rows.push(...page);
    return rows;
  }

  private async send(path: string, request: Request) {
    const { body, query, idempotencyKey, timeoutMs, signal = this.options.signal } = request;
    const search = query ? `?${new URLSearchParams(query)}` : "";
    try {
      const response = await fetch(`${this.base}/${path}${search}`, {
        method: body ? "POST" : "GET",
        body: body && JSON.stringify(body),
        headers: {
          ...(body && { "content-type": "application/json" }),
          ...(this.token && { authorization: `Bearer ${this.token}` }),
          ...(idempotencyKey && { "idempotency-key": idempotencyKey }),
        },
        // Following one would turn a POST into a GET.
        redirect: "manual",
        signal: timeoutMs ? AbortSignal.any([signal, AbortSignal.timeout(timeoutMs)]) : signal,
      });
      return { response, text: await response.text() };
    } catch (error) {
      signal.throwIfAborted();
      throw new Outage(`Cannot reach ${this.base}: ${whyUnreachable(error)}`);
    }
  }

  private failureOf(
    path: string,
    { status, headers }: Response,
    problem: Problem | undefined,
  ): Failure {
    const { tokenVariable } = this.options;
    const reason = String(problem?.type).replace(/.*\//, "");
    const refusal = (message: string) => new Refusal(message, reason);
    const answered = `${this.base} answered with HTTP ${status}`;
    if (PASSING_STATUSES.includes(status)) return new Outage(problem?.detail ?? `${answered}.`);
    if (status === 401 && !this.token) {
      return refusal(`The server asks for a token. Put yours in ${tokenVariable}.`);
    }
    if (status === 401) {
      const why = problem?.detail?.replace(/;.*/, ".") ?? `${answered}.`;
      return refusal(`The server refused the token in ${tokenVariable}. ${why}`);
    }
    if (problem?.scope) {
      const scopes = problem.scope.replaceAll(" ", " or ");
      return refusal(`This needs the scope ${scopes}, which the token in ${tokenVariable} lacks.`);
    }
    if (problem?.detail !== undefined && reason !== "ROUTE_NOT_FOUND") {
      return refusal(problem.detail);
    }
    const location = headers.get("location");
    if (location) return refusal(`${answered}, and points to ${location}. Correct --server.`);
    if (/^(history|trash:search)/.test(path)) {
      return refusal(`${this.base} is of a release before 0.3, and has to be updated for this.`);
    }
    return refusal(
      `${answered}, and serves no trash there. Check --server and any path in it; ` +
        "a server of release 0.1 has to be updated first.",
    );
  }
}

function baseUrlOf(server: string): string {
  const text = server.includes("://") ? server : `http://${server}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.href !== url.origin + url.pathname) {
    throw new Failure(
      `--server ${quote(withoutCredentials(text))} must be an address such as ` +
        "http://127.0.0.1:8080 or https://example.com/api, with no password or query.",
    );
  }
  return url.href.replace(/\/+$/, "");
}

function parseObject(text: string): Problem | undefined {
  try {
    const json: unknown = JSON.parse(text);
    return typeof json === "object" && json !== null ? json : undefined;
  } catch {
    return undefined;
  }
}

function whyUnreachable(error: unknown): string {
  const cause = error instanceof Error && error.cause instanceof Error ? error.cause : error;
  const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
  if (code === "ECONNREFUSED") return "nothing listens there. Start the server, or set --server.";
  // By its name, since Node 24 gives this error no code.
  if (cause instanceof Error && cause.name === "HTTPParserError") {
    return "it does not speak HTTP/1. Is that the gRPC port?";
  }
  const why = messageOf(cause).trim();
  if (/SELF_SIGNED|UNABLE_TO_(VERIFY|GET_ISSUER)/.test(code)) {
    return `${why}. To trust your own authority, name its file in NODE_EXTRA_CA_CERTS.`;
  }
  return `${why}. Check --server.`;
}
