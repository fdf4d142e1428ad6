/** The callers of tokens that have been verified, since a signature costs more than a Get. */

import { LRUCache } from "lru-cache";
import type { Caller } from "../../call/access.js";
import type { TokenKeys } from "./keys.js";

interface Known {
  caller: Caller;
  /** The first second since 1970 at which the token is refused. */
  endSecond: number;
  /** Of the keys, from before they were used on it. */
  edition: number;
}

const MAX_BYTES = 32 * 1024 * 1024;
/** Beside the token's text and its claims, which may take twice as much again. */
const BYTES_EACH = 512;

export class KnownTokens {
  private readonly known = new LRUCache<string, Known>({
    maxSize: MAX_BYTES,
    sizeCalculation: (_, header) => 3 * header.length + BYTES_EACH,
  });

  constructor(private readonly keys: TokenKeys) {}

  /** Undefined if the token has to be verified, which then also says why it is refused. */
  async callerOf(header: string): Promise<Caller | undefined> {
    const known = this.known.get(header);
    if (!known) return undefined;
    await this.keys.keepCurrent();
    const isValid =
      known.edition === this.keys.edition && Math.floor(Date.now() / 1000) < known.endSecond;
    return isValid ? known.caller : undefined;
  }

  add(header: string, known: Known): void {
    this.known.set(header, known);
  }
}
