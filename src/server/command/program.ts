/** The command line of an API. */

import { setFlagsFromString } from "node:v8";
import { logVerbosity, setLogVerbosity } from "@grpc/grpc-js";
import { Command, Option } from "commander";
import { messageOf, withoutCredentials } from "../../aep/api-error.js";
import type { ApiCode, ApiDefinition, ProtoDefinition } from "../../call/definition.js";
import { type Api, shortNameOf } from "../../model/api.js";
import { Unservable } from "../../model/checks/review.js";
import { type Definition, openApi } from "../../protos/open.js";
import { checkDatabase } from "../../store/schema/check.js";
import { upgradeFormat } from "../../store/schema/format.js";
import { addRecoveryCommands } from "../../terminal/flags.js";
import { joinDatabase, requireDatabase } from "../database-source.js";
import { resolveSettings, type Settings } from "../settings.js";
import { type RunningServer, startServer } from "../start.js";
import { ALL_FLAGS, addFlags, DATABASE_FLAGS } from "./flags.js";
import type { Transfer } from "./transfer.js";

/** Standard output is the JSON log; what a person should read goes to standard error. */
function report(line: string): void {
  process.stderr.write(`${line}\n`);
}

/** An error may quote an argument, and a misspelt flag's may be a password or a secret. */
const asOneLine = (text: string): string =>
  withoutCredentials(text.trim().replace(/\s*\n\s*/g, " ")).replace(/whsec_[\w+/=]+/g, "whsec_…");

type Served = Definition & ApiCode;
type Flags = Partial<Settings> & { proto?: string };

/** Reads `process.argv`. The command and its variables are named after the API. */
export async function runCommand(
  definition: ApiDefinition | ProtoDefinition,
  version?: string,
): Promise<void> {
  try {
    if ("proto" in definition) {
      const { api, source } = await openApi(definition);
      const { proto: _, ...code } = definition;
      const choose = (proto?: string) => ({ ...(proto ? { proto } : source), ...code }) as Served;
      await programOf(api.shortName, choose, version).parseAsync();
    } else {
      // Code that was written for stubs has nothing to do with another API's protos.
      const choose = (proto?: string) => (proto ? { proto } : definition);
      await programOf(shortNameOf(definition.service), choose, version).parseAsync();
    }
  } catch (error) {
    const reasons = error instanceof Unservable ? error.reasons : [messageOf(error)];
    for (const reason of reasons) report(asOneLine(`error: ${reason}`));
    process.exitCode = 1;
  }
}

function programOf(name: string, choose: (proto?: string) => Served, version?: string): Command {
  const program = new Command(name).description(
    "A gRPC and REST service on MongoDB in which no delete loses data.",
  );
  program.configureOutput({ outputError: (text) => report(asOneLine(text)) });
  if (version) program.version(version);
  const withProto = (command: string): Command =>
    program
      .command(command)
      .addOption(
        new Option("--proto <path>", "your own API: a folder, a .proto or a descriptor set").env(
          `${name}_PROTO`.toUpperCase(),
        ),
      );
  addFlags(withProto("serve"), ALL_FLAGS, name)
    .description("serve the API over gRPC and REST")
    .action(({ proto, ...flags }: Flags) => serve(choose(proto), withPlainUri(flags)));
  addRecoveryCommands(program);
  addFlags(withProto("export"), DATABASE_FLAGS, name)
    .description("write the resources, their revisions and the trash as JSON Lines")
    .option("--under <path>", "only this resource or collection, and what is below it")
    .option("--input-only", "with input-only values, such as passwords")
    .action(
      ({ proto, under, inputOnly, ...flags }: Flags & { under?: string; inputOnly?: boolean }) =>
        transfer(
          choose(proto),
          flags,
          ({ runExport }, on) => runExport(on, { under, inputOnly }),
          false,
        ),
    );
  addFlags(withProto("import"), [...DATABASE_FLAGS, "retention", "history", "revisions"], name)
    .description("add the lines of a file that the database lacks; it never overwrites")
    .argument("[file]", "JSON Lines, or - for standard input", "-")
    .option("--dry-run", "only check the file, and say what would happen")
    .action((file: string, { proto, dryRun = false, ...flags }: Flags & { dryRun?: boolean }) =>
      transfer(choose(proto), flags, ({ runImport }, on) => runImport(on, file, dryRun)),
    );
  addFlags(withProto("check"), DATABASE_FLAGS, name)
    .description("verify the invariants of a database, and exit with 1 if any is broken")
    .action(({ proto, ...flags }: Flags) => check(choose(proto), withPlainUri(flags)));
  addFlags(withProto("upgrade"), DATABASE_FLAGS, name)
    .description("move a database to the newest storage format, which older releases refuse")
    .option("--force", "without looking for an older release that is connected to this MongoDB")
    .action(({ proto, force = false, ...flags }: Flags & { force?: boolean }) =>
      upgrade(choose(proto), withPlainUri(flags), force),
    );
  withProto("derive")
    .description("write all that is served as protos, from which to generate clients")
    .requiredOption("--out <folder>", "a new folder, or one that this command wrote before")
    .action(({ proto, out }: Flags & { out: string }) => derive(choose(proto), out));
  return program;
}

const withPlainUri = (flags: Partial<Settings>): Partial<Settings> => ({
  ...flags,
  mongodbUri: flags.mongodbUri || process.env.MONGODB_URI,
});

/** Even a start that is cut short must exit by `process.exit`, which stops an embedded mongod. */
function onStopSignal(handler: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, handler);
}

async function serve(definition: Served, flags: Partial<Settings>): Promise<void> {
  // grpc-js would print its own account of a port in use, beside ours.
  if (!process.env.GRPC_VERBOSITY) setLogVerbosity(logVerbosity.NONE);
  let server: RunningServer | undefined;
  onStopSignal(() => {
    if (!server) process.exit(130);
    void server.stop().then(() => process.exit(0));
  });
  server = await startServer(definition, { ...flags, report, processMetrics: true });
  report(
    `Ready: gRPC on ${server.grpcAddress}, ` +
      `REST on ${server.httpUrl}, explorer at ${server.httpUrl}/docs` +
      (server.consoleUrl ? `, recovery console at ${server.consoleUrl}` : ""),
  );
}

/** For a command that works on the database, perhaps beside a running server. */
async function withDatabase<T>(
  definition: Served,
  flags: Partial<Settings>,
  use: (uri: string, api: Api, settings: Settings) => Promise<T>,
  mayCreate = true,
): Promise<T> {
  onStopSignal(() => process.exit(130));
  const { api } = await openApi(definition);
  const settings = resolveSettings(flags);
  const request = { settings, shortName: api.shortName, report };
  if (!mayCreate) requireDatabase(request);
  const database = await joinDatabase(request);
  return use(database.uri, api, settings).finally(database.stop);
}

async function check(definition: Served, flags: Partial<Settings>): Promise<void> {
  const findings = await withDatabase(definition, flags, (uri, { shortName, resources }) =>
    checkDatabase(uri, shortName, resources),
  );
  for (const { problem, count, examples } of findings) {
    const more = count > examples.length ? ", …" : "";
    console.log(`${count} found: ${problem} (${examples.join(", ")}${more})`);
  }
  if (findings.length === 0) console.log("Every invariant holds.");
  else process.exitCode = 1;
}

async function transfer(
  definition: Served,
  flags: Partial<Settings>,
  run: (commands: typeof import("./transfer.js"), on: Transfer) => Promise<number>,
  mayCreate = true,
): Promise<void> {
  // Little is kept for long, but V8 would let the heap grow to four times that before it collects.
  setFlagsFromString("--heap-growing-percent=40");
  const commands = await import("./transfer.js");
  process.exitCode = await withDatabase(
    definition,
    withPlainUri(flags),
    (uri, api, settings) => run(commands, { uri, api, definition, settings, host: process }),
    mayCreate,
  );
}

async function derive(definition: Served, folder: string): Promise<void> {
  const { writeProtos } = await import("../../protos/derive/write.js");
  const names = writeProtos(await openApi(definition), folder);
  report(`Wrote ${names.length} protos and a buf.yaml to ${folder}.`);
}

async function upgrade(
  definition: Served,
  flags: Partial<Settings>,
  force: boolean,
): Promise<void> {
  const { from, to } = await withDatabase(definition, flags, (uri, { shortName }) =>
    upgradeFormat(uri, shortName, force),
  );
  console.log(`The database ${from === to ? "already" : "now"} has storage format ${to}.`);
}
