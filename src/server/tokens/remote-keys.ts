/** The key set at an issuer's URL, kept current through its rotations and its outages. */

import { isDeepStrictEqual } from "node:util";
import { createRemoteJWKSet, errors, type JWTVerifyGetKey } from "jose";
import type { Logger } from "pino";
import { unavailable } from "../../aep/call-errors.js";

const MINUTE_MS = 60_000;
/** From this age the keys are fetched again, behind the calls. */
const RENEW_MS = 5 * MINUTE_MS;
/** From this age a call waits for them, so that a key which was withdrawn stops working. */
const FRESH_MS = 10 * MINUTE_MS;
/** How long they go on working while the issuer is down. */
const USABLE_MS = 24 * 60 * MINUTE_MS;
/** Anyone can send a token of an unknown key, and must not make the server flood its issuer. */
const PAUSE_MS = 2000;

const NEVER = Number.NEGATIVE_INFINITY;

export class RemoteKeys {
  edition = 0;
  private readonly keys: ReturnType<typeof createRemoteJWKSet>;
  private fetching: Promise<boolean> | undefined;
  private fetchedAt = NEVER;
  private triedAt = NEVER;
  private warnedAt = NEVER;
  private failure: unknown;

  constructor(
    url: URL,
    private readonly log: Logger,
  ) {
    // The library would drop its keys when a fetch fails, so it is never left to fetch by itself.
    const forever = Number.POSITIVE_INFINITY;
    this.keys = createRemoteJWKSet(url, { cacheMaxAge: forever, cooldownDuration: forever });
  }

  readonly find: JWTVerifyGetKey = async (header, token) => {
    await this.keepCurrent();
    try {
      return await this.keys(header, token);
    } catch (error) {
      if (!(error instanceof errors.JWKSNoMatchingKey)) throw error;
      if (await this.renew()) return this.keys(header, token);
      throw this.failure ? this.outage() : error;
    }
  };

  async keepCurrent(): Promise<void> {
    const age = since(this.fetchedAt);
    if (age <= RENEW_MS) return;
    const renewal = this.renew();
    if (age > (this.failure ? USABLE_MS : FRESH_MS)) await renewal;
    if (since(this.fetchedAt) > USABLE_MS) throw this.outage();
  }

  /** Whether the keys were fetched anew. It never rejects. */
  async renew(): Promise<boolean> {
    if (since(this.triedAt) >= PAUSE_MS) this.fetching ??= this.fetch();
    return this.fetching ?? false;
  }

  private async fetch(): Promise<boolean> {
    try {
      const before = this.keys.jwks();
      await this.keys.reload();
      if (!isDeepStrictEqual(before, this.keys.jwks())) this.edition++;
      this.fetchedAt = performance.now();
      this.failure = undefined;
    } catch (error) {
      this.failure = error;
      this.warn(error);
    }
    this.triedAt = performance.now();
    this.fetching = undefined;
    return this.failure === undefined;
  }

  private warn(error: unknown): void {
    if (since(this.warnedAt) < MINUTE_MS) return;
    this.warnedAt = performance.now();
    this.log.warn({ error }, "The keys of --jwks cannot be fetched");
  }

  /** An outage of the issuer is not the caller's fault, and must not make it drop its token. */
  private outage(): Error {
    const detail = "The keys that sign tokens cannot be fetched; try again shortly.";
    return unavailable("KEYS_UNAVAILABLE", detail, this.failure);
  }
}

const since = (time: number): number => performance.now() - time;
