/** The `trash` commands and their flags. What they do is loaded only when one of them runs. */

import { type Command, InvalidArgumentError, Option } from "commander";
import type { Flags, Host, Verb } from "./invocation.js";

const DEFAULT_SERVER = "http://127.0.0.1:8080";

const TIMES = `
A time is a duration ago (90m, 1h30m, 2d), a local time (14:02,
"2030-01-31 14:02") or RFC 3339. A deletion has to match every flag; of a
repeated --by, --type or --under, any one.`;

export function addTrashCommand(program: Command, host: Host = process): void {
  const name = program.name();
  const variable = (suffix: string): string => `${name}_${suffix}`.toUpperCase();
  const tokenVariable = variable("token");
  const trash = program
    .command("trash")
    .description("see and undo deletions, as a client of a running server")
    .addHelpText("after", `\nIf the server asks for a token, put it in ${tokenVariable}.`);

  function add(verb: Verb, description: string, addOwn: (command: Command) => Command): void {
    const command = trash.command(verb).description(description);
    addOwn(command)
      .option("--json", "write JSON, for programs")
      .addOption(
        new Option("--server <url>", "the server's HTTP address")
          .default(DEFAULT_SERVER)
          .env(variable("server")),
      )
      .action(async () => {
        const { run } = await import("./run.js");
        const isServerTyped = command.getOptionValueSource("server") === "cli";
        const flags = { ...command.opts<Flags>(), paths: command.args, isServerTyped };
        host.exitCode = await run({ name, tokenVariable, verb, flags }, host);
      });
  }

  add("list", "list deletions, newest first", (command) => withLimit(withWhich(command)));
  add("show", "show one deletion, and what is inside it", (command) =>
    withLimit(command.argument("<path>", "where the resource was, or its entry: trash/ID")),
  );
  add("restore", "bring deletions back, parents first", (command) =>
    asChange(command).addOption(
      new Option("--on-conflict <action>", "what to do where an ID is in use again")
        .choices(["skip", "swap", "rename"])
        .default("skip"),
    ),
  );
  add("extend", "keep deletions for longer", (command) =>
    asChange(command).requiredOption("--for <duration>", "how long from now, such as 30d"),
  );
  add("erase", "erase deletions for good", asChange);
}

const withWhich = (command: Command): Command =>
  command
    .argument("[entries...]", "single deletions, as trash/ID")
    .option("--since <time>", "deleted at or after this time")
    .option("--until <time>", "deleted at or before this time")
    .option("--by <subject>", "deleted by this caller", append)
    .option("--type <type>", "of this type of resource", append)
    .option("--under <path>", "this resource, and what is below it", append)
    .option("--filter <cel>", "matching this filter of the Trash service", append)
    .option("--all", "everything in the trash")
    .addHelpText("after", TIMES);

const asChange = (command: Command): Command =>
  withWhich(command)
    .option("--dry-run", "only show what would happen")
    .option("-y, --yes", "do not ask first");

const withLimit = (command: Command): Command =>
  command.option(
    "--limit <count>",
    "the most rows to show (default: 20 in a terminal, else all)",
    parseLimit,
  );

const append = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function parseLimit(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Use a whole number from 1 up.");
  return Number(text);
}
