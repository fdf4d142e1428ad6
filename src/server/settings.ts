/** The settings of a server. Each is also a flag and an environment variable of the same name. */

import type { LevelWithSilent } from "pino";
import { DAY_MS, LONGEST_RETENTION_DAYS, milliseconds } from "../aep/duration.js";
import { isLoopback } from "../call/endpoint.js";
import type { MongodSource } from "../embedded/index.js";
import { isOriginPattern } from "../rest/origins/patterns.js";

export interface Settings {
  host: string;
  /** 0 picks a free port. */
  grpcPort: number;
  httpPort: number;
  /** Where clients reach the HTTP port through a proxy, such as `https://example.com/api`. */
  publicUrl?: string;
  /** Without it, the server runs a MongoDB of its own. */
  mongodbUri?: string;
  dataDir?: string;
  mongod?: string;
  mongodSource: MongodSource;
  /** A duration, such as `30d`, `12h`, `90m`, `2s` or `500ms`. */
  retention: string;
  /** A duration: how long a change is kept. As long as `retention` if absent, and `0s` is not at all. */
  history?: string;
  revisions: number;
  deletedStatus: 404 | 410;
  jwks?: string;
  issuer?: string;
  audience?: string;
  /** The claim that holds the audience, if it is not `aud`. */
  audienceClaim?: string;
  /** The claims that grant scopes, if they are not `scope` and `scp`. */
  scopeClaim: string[];
  /** What the issuer puts before each scope, such as `api/`. */
  scopePrefix?: string;
  /** Confines each token to a resource, such as `publishers/{org}`, where `org` is a claim. */
  tenant?: string;
  /** Every change is posted to this URL. */
  webhook?: string;
  /** Signs the posts, as Standard Webhooks says: `whsec_` and a key in base64. */
  webhookSecret?: string;
  allowAnonymous: boolean;
  corsOrigin: string[];
  tlsCert?: string;
  tlsKey?: string;
  tlsClientCa?: string;
  maxCalls: number;
  maxBatch: number;
  /** A duration. */
  defaultDeadline: string;
  /** A duration. */
  shutdownDelay: string;
  /** A duration. */
  shutdownGrace: string;
  /** A duration. */
  grpcKeepalive: string;
  /** A duration. */
  grpcMaxConnectionAge?: string;
  logLevel: LevelWithSilent;
}

export const DEFAULTS: Settings = {
  host: "127.0.0.1",
  grpcPort: 50051,
  httpPort: 8080,
  mongodSource: "auto",
  retention: "30d",
  revisions: 100,
  deletedStatus: 404,
  scopeClaim: [],
  allowAnonymous: false,
  corsOrigin: [],
  maxCalls: 10_000,
  maxBatch: 128,
  defaultDeadline: "30s",
  shutdownDelay: "0s",
  shutdownGrace: "10s",
  grpcKeepalive: "30s",
  logLevel: "info",
};

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

const INTEGERS = {
  grpcPort: [0, 65_535],
  httpPort: [0, 65_535],
  revisions: [1, 1_000_000],
  maxCalls: [1, 10_000_000],
  maxBatch: [1, 1000],
} as const;

/** In days. A timer cannot be set for much longer than 24. */
const LONGEST = {
  retention: LONGEST_RETENTION_DAYS,
  history: LONGEST_RETENTION_DAYS,
  defaultDeadline: 1,
  shutdownDelay: 1,
  shutdownGrace: 1,
  grpcKeepalive: 1,
  grpcMaxConnectionAge: 7,
} as const;

const keysOf = <T extends object>(table: T) => Object.keys(table) as (keyof T & string)[];

/** Fills in the defaults, and refuses a bad value with one line that says what to do. */
export function resolveSettings(given: Partial<Settings>): Settings {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  const settings: Settings = { ...DEFAULTS, ...Object.fromEntries(set) };
  const demand = (holds: unknown, name: keyof Settings, rule: string): void => {
    if (!holds) throw new Error(`${flagOf(name)} ${rule}.`);
  };
  for (const name of keysOf(INTEGERS)) {
    const value = settings[name];
    const [least, most] = INTEGERS[name];
    demand(
      Number.isInteger(value) && value >= least && value <= most,
      name,
      `must be a whole number from ${least} to ${most}`,
    );
  }
  for (const name of keysOf(LONGEST)) {
    const text = settings[name];
    if (text === undefined) continue;
    const value = milliseconds(text);
    const least = name === "shutdownDelay" || name === "history" ? 0 : 1;
    demand(
      value >= least && value <= LONGEST[name] * DAY_MS,
      name,
      `must be a duration such as 12h, 90m or 2s, and at most ${LONGEST[name]}d`,
    );
  }
  const { host, jwks, issuer, audience, tlsCert, tlsKey, tlsClientCa } = settings;
  demand(host !== "", "host", "must be a name or an address, such as 127.0.0.1");
  demand([404, 410].includes(settings.deletedStatus), "deletedStatus", "must be 404 or 410");
  demand(
    settings.corsOrigin.every(isOriginPattern),
    "corsOrigin",
    "must be an origin such as https://app.example.com or https://*.example.com, with no path",
  );
  demand(
    !settings.publicUrl || isBaseUrl(settings.publicUrl),
    "publicUrl",
    "must be a URL such as https://example.com/api, with no user, query or fragment",
  );
  demand(!jwks || (issuer && audience), "jwks", "needs --issuer and --audience too");
  demand(
    jwks || !(issuer || audience),
    "jwks",
    "is missing, so --issuer and --audience would check nothing",
  );
  for (const name of ["audienceClaim", "scopeClaim", "scopePrefix", "tenant"] as const) {
    demand(jwks || !settings[name]?.length, name, "needs --jwks");
  }
  demand(!jwks || !settings.allowAnonymous, "allowAnonymous", "cannot be used with --jwks");
  demand(
    jwks || settings.allowAnonymous || isLoopback(host),
    "host",
    `${host} would let anyone there do everything; add --jwks, or --allow-anonymous`,
  );
  const { webhook, webhookSecret } = settings;
  demand(!webhook === !webhookSecret, "webhook", "and --webhook-secret go together");
  demand(
    !webhook || (/^https?:\/\/[^@/]+(\/|\?|$)/i.test(webhook) && URL.canParse(webhook)),
    "webhook",
    "must be a URL such as https://example.com/hook, with no user or password",
  );
  demand(
    !webhookSecret ||
      /^(whsec_)?([a-z\d+/]{4}){8,}([a-z\d+/]{2}==|[a-z\d+/]{3}=)?$/i.test(webhookSecret.trim()),
    "webhookSecret",
    "must be whsec_ and 24 or more random bytes in base64: whsec_$(openssl rand -base64 32)",
  );
  demand(!tlsCert === !tlsKey, "tlsCert", "and --tls-key go together");
  demand(tlsCert || !tlsClientCa, "tlsClientCa", "needs --tls-cert and --tls-key");
  return settings;
}

/** A path that starts with two slashes would make a `Location` name another host. */
const isBaseUrl = (text: string): boolean =>
  /^https?:\/\/[^@?#]+$/i.test(text) &&
  URL.canParse(text) &&
  !new URL(text).pathname.includes("//");
