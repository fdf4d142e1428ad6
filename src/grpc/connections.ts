/** How long a gRPC connection lives: keepalive finds dead peers, and an age spreads the load. */

import type { Http2Session } from "node:http2";
import type { ChannelOptions } from "@grpc/grpc-js";

export interface ConnectionTimes {
  keepaliveMs: number;
  /** At this age a client is asked to connect again. Its calls in flight finish first. */
  maxAgeMs?: number | undefined;
}

export const connectionOptions = ({ keepaliveMs, maxAgeMs }: ConnectionTimes): ChannelOptions => ({
  "grpc.keepalive_time_ms": keepaliveMs,
  "grpc.keepalive_timeout_ms": 20_000,
  "grpc.max_connection_age_ms": maxAgeMs,
});

type Pong = (error: Error | null) => void;

/**
 * Node sends no ping on a session that is closing. grpc-js takes that for a dead peer, and would
 * cut the very calls that a shutdown or the greatest age is letting finish.
 */
export function spareWhileClosing(session: Http2Session): void {
  if (Object.hasOwn(session, "ping")) return;
  const send = session.ping.bind(session);
  function ping(pong: Pong): boolean {
    if (!session.closed) return send(pong);
    process.nextTick(pong, null);
    return true;
  }
  Object.assign(session, { ping });
}
