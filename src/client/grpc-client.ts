/** A gRPC client with promises, for any service that ts-proto has a generic definition of. */

import {
  type ChannelCredentials,
  type ChannelOptions,
  Client,
  credentials,
  Metadata,
} from "@grpc/grpc-js";
import { ProblemError } from "./problem-error.js";

interface Codec {
  encode(message: object): { finish(): Uint8Array };
  decode(bytes: Uint8Array): object;
  fromPartial(partial: object): object;
}

interface MethodDefinition {
  name: string;
  requestType: Codec;
  responseType: Codec;
}

export interface ServiceDefinition {
  fullName: string;
  methods: Record<string, MethodDefinition>;
}

export interface ClientOptions {
  /** Plain text by default. */
  credentials?: ChannelCredentials;
  channelOptions?: ChannelOptions;
  /** A JWT, or a function that is asked for one before each call. */
  token?: string | (() => string | Promise<string>);
}

export interface CallOptions {
  /** Such as `{ "if-match": etag }`. */
  metadata?: Record<string, string>;
  timeoutMs?: number;
  signal?: AbortSignal;
}

/** Each method takes the request's fields that matter, and rejects with a `ProblemError`. */
export type ClientOf<Service extends ServiceDefinition> = {
  [Name in keyof Service["methods"]]: (
    request: Parameters<Service["methods"][Name]["requestType"]["fromPartial"]>[0],
    options?: CallOptions,
  ) => Promise<ReturnType<Service["methods"][Name]["responseType"]["decode"]>>;
} & { close(): void };

export function connect<Service extends ServiceDefinition>(
  service: Service,
  address: string,
  options: ClientOptions = {},
): ClientOf<Service> {
  const { token, channelOptions } = options;
  const client = new Client(
    address,
    options.credentials ?? credentials.createInsecure(),
    channelOptions,
  );

  async function call(
    method: MethodDefinition,
    request: object,
    { metadata, timeoutMs, signal }: CallOptions = {},
  ) {
    const { name, requestType, responseType } = method;
    const headers = new Metadata();
    if (token) {
      const text = typeof token === "string" ? token : await token();
      headers.set("authorization", `Bearer ${text}`);
    }
    for (const [key, value] of Object.entries(metadata ?? {})) headers.set(key, value);
    signal?.throwIfAborted();
    return new Promise((resolve, reject) => {
      const cancel = (): void => pending.cancel();
      const pending = client.makeUnaryRequest(
        `/${service.fullName}/${name}`,
        (message: object) => Buffer.from(requestType.encode(message).finish()),
        (bytes) => responseType.decode(bytes),
        requestType.fromPartial(request),
        headers,
        timeoutMs === undefined ? {} : { deadline: Date.now() + timeoutMs },
        (error, response) => {
          signal?.removeEventListener("abort", cancel);
          if (error) reject(new ProblemError(error));
          else resolve(response);
        },
      );
      signal?.addEventListener("abort", cancel);
    });
  }

  const methods = Object.entries(service.methods).map(([key, method]) => [
    key,
    call.bind(undefined, method),
  ]);
  return { ...Object.fromEntries(methods), close: () => client.close() };
}
