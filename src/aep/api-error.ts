/** The error that a caller is meant to see (AEP-193), and its form as RFC 9457 problem details. */

const statuses = {
  CANCELLED: 499,
  INVALID_ARGUMENT: 400,
  DEADLINE_EXCEEDED: 504,
  NOT_FOUND: 404,
  ALREADY_EXISTS: 409,
  PERMISSION_DENIED: 403,
  RESOURCE_EXHAUSTED: 429,
  FAILED_PRECONDITION: 400,
  UNIMPLEMENTED: 501,
  INTERNAL: 500,
  UNAVAILABLE: 503,
  UNAUTHENTICATED: 401,
} as const;

/** The name of a canonical gRPC code. */
export type Code = keyof typeof statuses;

export type Variables = Record<string, string | number | Record<string, string>[]>;

interface ApiErrorInit {
  code: Code;
  /** Stable, for programs to branch on. */
  reason: string;
  /** Says what went wrong and what to do next. */
  detail: string;
  variables?: Variables;
  /** The HTTP status, where it is more exact than the code's own. */
  status?: number;
  cause?: unknown;
}

export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly code: Code;
  readonly reason: string;
  readonly variables: Variables;
  readonly status: number;

  constructor({ code, reason, detail, variables = {}, status, cause }: ApiErrorInit) {
    super(detail, { cause });
    this.code = code;
    this.reason = reason;
    this.variables = variables;
    this.status = status ?? statuses[code];
  }
}

interface Problem {
  type: string;
  status: number;
  title: string;
  detail: string;
  instance: string;
  variables: Variables;
}

export function toProblem(error: ApiError, apiName: string, requestId: string): Problem {
  const { reason, status, variables } = error;
  const detail = error.message.toWellFormed();
  const title = reason.charAt(0) + reason.slice(1).toLowerCase().replaceAll("_", " ");
  const type = `https://${apiName}/problems/${reason}`;
  return { type, status, title, detail, instance: `urn:request:${requestId}`, variables };
}

/** Cuts text that came from a caller, whole characters only: large trailers hang gRPC clients. */
export const abbreviate = (text: string, length = 80): string =>
  text.length <= length ? text : `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…`;

/** Quotes a little of a caller's input, with control characters escaped. */
export const quote = (text: string): string => JSON.stringify(abbreviate(text));

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** Takes the user and password out of any URI in a message. */
export const withoutCredentials = (text: string): string => text.replace(/\/\/\S*@/g, "//");
