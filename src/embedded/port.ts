import { randomInt } from "node:crypto";
import { createServer } from "node:net";

export const loopback = "127.0.0.1";

/**
 * The preferred port if it is free, else another. The range is below the ports that systems give
 * to outgoing connections, so that none of those takes the port while mongod restarts.
 */
export async function choosePort(preferred?: number): Promise<number> {
  for (let attempt = 0; attempt < 100; attempt++) {
    const port = attempt === 0 && preferred ? preferred : randomInt(20_000, 27_000);
    if (await isFree(port)) return port;
  }
  throw new Error(`Cannot listen on ${loopback}. Pass --mongodb-uri to use another MongoDB.`);
}

function isFree(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const probe = createServer((socket) => socket.destroy());
    probe.once("error", () => resolve(false));
    probe.listen(port, loopback, () => probe.close(() => resolve(true)));
  });
}
