/** The command line of an API: `serve` and `check`. */

import { logVerbosity, setLogVerbosity } from "@grpc/grpc-js";
import { Command } from "commander";
import { messageOf, withoutCredentials } from "../aep/api-error.js";
import type { ApiDefinition } from "../call/service.js";
import { loadApi, shortNameOf } from "../model/api.js";
import { checkDatabase } from "../store/schema/check.js";
import { joinDatabase } from "./database-source.js";
import { ALL_FLAGS, addFlags, DATABASE_FLAGS } from "./flags.js";
import { resolveSettings, type Settings } from "./settings.js";
import { type RunningServer, startServer } from "./start.js";

/** Standard output is the JSON log; what a person should read goes to standard error. */
const report = (line: string): void => void process.stderr.write(`${line}\n`);

/** An error may quote an argument, and a misspelt flag's may be a URI with its password. */
const asOneLine = (text: string): string =>
  withoutCredentials(text.trim().replace(/\s*\n\s*/g, " "));

/** Reads `process.argv`. The command and its variables are named after the service. */
export async function runCommand(definition: ApiDefinition, version?: string): Promise<void> {
  const name = shortNameOf(definition);
  const program = new Command(name).description(
    "A gRPC and REST service on MongoDB in which no delete loses data.",
  );
  program.configureOutput({ outputError: (text) => report(asOneLine(text)) });
  if (version) program.version(version);
  addFlags(program.command("serve"), ALL_FLAGS, name)
    .description("serve the API over gRPC and REST")
    .action((flags: Partial<Settings>) => serve(definition, withPlainUri(flags)));
  addFlags(program.command("check"), DATABASE_FLAGS, name)
    .description("verify the invariants of a database, and exit with 1 if any is broken")
    .action((flags: Partial<Settings>) => check(definition, withPlainUri(flags)));
  try {
    await program.parseAsync();
  } catch (error) {
    report(asOneLine(`error: ${messageOf(error)}`));
    process.exitCode = 1;
  }
}

const withPlainUri = (flags: Partial<Settings>): Partial<Settings> => ({
  ...flags,
  mongodbUri: flags.mongodbUri || process.env.MONGODB_URI,
});

/** Even a start that is cut short must exit by `process.exit`, which stops an embedded mongod. */
function onStopSignal(handler: () => void): void {
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, handler);
}

async function serve(definition: ApiDefinition, flags: Partial<Settings>): Promise<void> {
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
      `REST on ${server.httpUrl}, explorer at ${server.httpUrl}/docs`,
  );
}

async function check(definition: ApiDefinition, flags: Partial<Settings>): Promise<void> {
  onStopSignal(() => process.exit(130));
  const { shortName, resources } = loadApi(definition);
  const database = await joinDatabase({ settings: resolveSettings(flags), shortName, report });
  const findings = await checkDatabase(database.uri, shortName, resources).finally(database.stop);
  for (const { problem, count, examples } of findings) {
    console.log(
      `${count} found: ${problem} (${examples.join(", ")}${count > examples.length ? ", …" : ""})`,
    );
  }
  if (findings.length === 0) console.log("Every invariant holds.");
  else process.exitCode = 1;
}
