/** What a transport needs of the server. It translates; every rule is behind `invoke`. */

import type { Api } from "../model/api.js";
import type { Handler } from "./call.js";

export interface Tls {
  certificate: Buffer;
  key: Buffer;
  /** If given, a client must show a certificate that this authority signed. */
  clientAuthority: Buffer | undefined;
}

export interface Endpoint {
  api: Api;
  host: string;
  port: number;
  tls: Tls | undefined;
  /** Rejects only with an `ApiError`. */
  invoke: Handler;
  isReady(): boolean;
}

export interface Listener {
  port: number;
  /** Stops taking calls, lets those in flight finish, and cuts what is left after `graceMs`. */
  close(graceMs: number): Promise<void>;
}

export const joinHostPort = (host: string, port: number): string =>
  host.includes(":") ? `[${host}]:${port}` : `${host}:${port}`;

export const isLoopback = (host: string): boolean =>
  /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);

export function cannotListen({ host, port }: Endpoint, flag: string, cause: Error): Error {
  const address = joinHostPort(host, port);
  if (/EADDRINUSE/.test(cause.message)) {
    return new Error(`${address} is in use; stop what holds it, or choose another with ${flag}.`);
  }
  return new Error(`Cannot listen on ${address} (${cause.message}); check --host and ${flag}.`);
}
