/** Listeners on loopback that a test sets up for itself. */

import { once } from "node:events";
import { createServer } from "node:net";
import { onTestFinished } from "vitest";

/** Listens until the test ends, and returns the port. */
export async function listen(server, port = 0): Promise<number> {
  await once(server.listen(port, "127.0.0.1"), "listening");
  // Only an HTTP server can cut its connections.
  onTestFinished(() => void server.close().closeAllConnections?.());
  return server.address().port;
}

/** A port on which nothing listens. */
export async function freePort() {
  const holder = createServer();
  const port = await listen(holder);
  await once(holder.close(), "close");
  return port;
}
