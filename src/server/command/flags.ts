/** The settings as command-line flags and environment variables. */

import { type Command, InvalidArgumentError, Option } from "commander";
import { mongodSources } from "../../embedded/index.js";
import { DEFAULTS, flagOf, type Settings } from "../settings.js";

type Name = keyof Settings;

const FLAGS: Record<Name, [argument: string, help: string]> = {
  host: ["<address>", "where to listen"],
  grpcPort: ["<port>", "for gRPC, reflection and health"],
  httpPort: ["<port>", "for REST, /docs, /openapi.json, /healthz, /readyz and /metrics"],
  publicUrl: ["<url>", "where clients reach the HTTP port through a proxy"],
  mongodbUri: ["<uri>", "a replica set or sharded cluster, instead of the embedded database"],
  dataDir: ["<folder>", "the embedded database's files (default: your user data folder)"],
  mongod: ["<file>", "the embedded database's binary (default: found or fetched)"],
  mongodSource: ["<source>", "where to fetch that binary"],
  retention: ["<duration>", "how long a deletion can be undone"],
  history: ["<duration>", "how long any change can be undone (default: as --retention; 0s: none)"],
  revisions: ["<count>", "how many revisions of a resource are kept"],
  deletedStatus: ["<status>", "the HTTP status of a deleted resource: 404 or 410"],
  jwks: ["<url-or-file>", "the keys that sign callers' tokens; turns access control on"],
  issuer: ["<iss>", "the issuer that a token must name"],
  audience: ["<aud>", "the audience that a token must name"],
  audienceClaim: ["<claim>", "the claim that holds the audience, instead of aud"],
  scopeClaim: ["<claims>", "the claims that grant scopes, instead of scope and scp; a.b is nested"],
  scopePrefix: ["<prefix>", "what the issuer puts before each scope, such as api/"],
  tenant: ["<pattern>", "confine each token to one resource, by its claims: publishers/{org}"],
  webhook: ["<url>", "post every change there"],
  webhookSecret: ["<secret>", "signs the posts: whsec_ and 24 or more random bytes in base64"],
  allowAnonymous: ["[true|false]", "serve beyond loopback without --jwks"],
  corsOrigin: ["<origins>", "web origins that may call; repeat it, or separate them by commas"],
  tlsCert: ["<file>", "the certificate chain of both ports, in PEM"],
  tlsKey: ["<file>", "its private key"],
  tlsClientCa: ["<file>", "demand client certificates signed by this authority"],
  maxCalls: ["<count>", "calls in flight before more are refused"],
  maxBatch: ["<count>", "calls that may share a transaction or a query; 1 turns batching off"],
  defaultDeadline: ["<duration>", "for a call that sets none"],
  shutdownDelay: ["<duration>", "how long to go on serving, but not ready, before shutdown"],
  shutdownGrace: ["<duration>", "how long calls may take to finish at shutdown"],
  grpcKeepalive: ["<duration>", "how often each gRPC connection is pinged"],
  grpcMaxConnectionAge: ["<duration>", "when a gRPC client is asked to connect again"],
  logLevel: ["<level>", "debug adds a line for every call"],
};

const CHOICES: Partial<Record<Name, readonly string[]>> = {
  mongodSource: mongodSources,
  logLevel: ["debug", "info", "warn", "error", "silent"],
};

export const ALL_FLAGS = Object.keys(FLAGS) as Name[];
export const DATABASE_FLAGS: Name[] = ["mongodbUri", "dataDir", "mongod", "mongodSource"];

export function addFlags(command: Command, names: readonly Name[], envPrefix: string): Command {
  for (const name of names) {
    const [argument, help] = FLAGS[name];
    const flag = flagOf(name);
    const standard = DEFAULTS[name];
    const choices = CHOICES[name];
    const option = new Option(`${flag} ${argument}`, help).default(standard);
    const variable = `${envPrefix}${flag.slice(1).replaceAll("-", "_")}`.toUpperCase();
    if (!isServiceLink(variable)) option.env(variable);
    if (choices) option.choices(choices);
    else if (typeof standard === "number") option.argParser(parseNumber);
    else if (typeof standard === "boolean") option.argParser(parseBoolean).preset("true");
    else if (Array.isArray(standard)) option.argParser(appendList);
    command.addOption(option);
  }
  return command;
}

/** For a Service named `bookstore-grpc`, Kubernetes sets `BOOKSTORE_GRPC_PORT=tcp://…` in pods. */
const isServiceLink = (variable: string): boolean =>
  variable.endsWith("_PORT") && /^(tcp|udp|sctp):\/\//.test(process.env[variable] ?? "");

/** `Number` would read an empty variable as 0. */
const parseNumber = (text: string): number => (text.trim() ? Number(text) : Number.NaN);

/** As a plain switch, `ALLOW_ANONYMOUS=false` in the environment would turn it on. */
function parseBoolean(text: string): boolean {
  if (!/^(true|1|false|0|)$/i.test(text)) throw new InvalidArgumentError("Use true or false.");
  return /^(true|1)$/i.test(text);
}

const appendList = (text: string, earlier: string[]): string[] => [
  ...earlier,
  ...text.split(/[\s,]+/).filter(Boolean),
];
