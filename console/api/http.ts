/** Calls to the server that sent this page. */

import type { Problem } from "../../src/recovery/messages.js";

/** The script is at `console/console.js`, under whatever prefix a proxy adds. */
export const ROOT = new URL("..", import.meta.url);

export class Failure extends Error {
  /** `status` is 0 if no answer came. */
  constructor(
    readonly status: number,
    detail: string,
  ) {
    super(detail);
  }

  /** Whether the same call may well work in a moment. */
  get isPassing(): boolean {
    return [0, 429, 502, 503].includes(this.status);
  }
}

export const asFailure = (error: unknown): Failure =>
  error instanceof Failure ? error : new Failure(500, String(error));

export const failureOf = ({ status = 500, detail }: Problem): Failure =>
  new Failure(status, detail ?? `The answer was HTTP ${status}.`);

export interface Request {
  query?: Record<string, string>;
  /** Makes it a POST. */
  body?: object;
  signal?: AbortSignal | undefined;
}

export async function send<Answer>(token: string, path: string, request: Request): Promise<Answer> {
  const { query, body, signal = null } = request;
  // Without the dot, `trash:` would be read as a scheme.
  const url = new URL(`./${path}`, ROOT);
  url.search = new URLSearchParams(query).toString();
  const headers = new Headers({ "content-type": "application/json" });
  if (token) headers.set("authorization", `Bearer ${token}`);
  const post = body && { method: "POST", body: JSON.stringify(body) };

  const noAnswer = (): never => {
    throw new Failure(0, "Check your connection, and that the server is running.");
  };
  const options: RequestInit = { headers, signal, cache: "no-store", ...post };
  const response = await fetch(url, options).catch(noAnswer);
  if (response.ok) return response.json().catch(noAnswer);
  // A proxy's own error page is not JSON.
  const problem: Problem | null = await response.json().catch(() => null);
  throw failureOf({ ...problem, status: response.status });
}
