/** The recovery commands and their flags. What they do is loaded only when one of them runs. */

import { type Command, InvalidArgumentError, Option } from "commander";
import type { Flags, Host, Verb } from "./invocation.js";

const DEFAULT_SERVER = "http://127.0.0.1:8080";

const TIMES = `
A time is a duration ago (90m, 1h30m, 2d), a local time (14:02,
"2030-01-31 14:02") or RFC 3339. Every flag has to match; of a flag that is
repeated, any one value (but every --filter).`;

/** Adds `trash`, `history` and `undo`. */
export function addRecoveryCommands(program: Command, host: Host = process): void {
  const name = program.name();
  const variable = (suffix: string): string => `${name}_${suffix}`.toUpperCase();
  const tokenVariable = variable("token");
  const aboutToken = `\nIf the server asks for a token, put it in ${tokenVariable}.`;
  const trash = program
    .command("trash")
    .description("see and undo deletions, as a client of a running server")
    .addHelpText("after", aboutToken);

  function add(verb: Verb, description: string, addOwn: (command: Command) => Command): void {
    const isOwn = verb === "history" || verb === "undo";
    const command = (isOwn ? program : trash).command(verb).description(description);
    addOwn(command)
      .option("--json", "write JSON, for programs")
      .addOption(
        new Option("--server <url>", "the server's HTTP address")
          .default(DEFAULT_SERVER)
          .env(variable("server")),
      )
      .addHelpText("after", aboutToken)
      .action(async () => {
        const { run } = await import("./run.js");
        const isServerTyped = command.getOptionValueSource("server") === "cli";
        const flags = { ...command.opts<Flags>(), paths: command.args, isServerTyped };
        host.exitCode = await run({ name, tokenVariable, verb, flags }, host);
      });
  }

  add("list", "list deletions, newest first", (command) => withLimit(ofTrash(command)));
  add("show", "show one deletion, and what is inside it", (command) =>
    withLimit(command.argument("<path>", "where the resource was, or its entry: trash/ID")),
  );
  add("find", "find something in the trash, also inside a deletion", (command) =>
    withLimit(command.argument("<text...>", "words of its ID, name, title or description")),
  );
  add("restore", "bring deletions back, parents first", (command) =>
    asChange(ofTrash(command)).addOption(onConflict("an ID is in use again", "swap", "rename")),
  );
  add("extend", "keep deletions for longer", (command) =>
    asChange(ofTrash(command)).requiredOption("--for <duration>", "how long from now, such as 30d"),
  );
  add("erase", "erase deletions for good", (command) => asChange(ofTrash(command)));
  add("history", "list who changed what, newest first", (command) => withLimit(ofHistory(command)));
  add("undo", "take changes back, and keep everyone else's", (command) =>
    asChange(ofHistory(command)).addOption(onConflict("a later change is in the way", "overwrite")),
  );
}

const onConflict = (where: string, ...choices: string[]): Option =>
  new Option("--on-conflict <action>", `what to do where ${where}`)
    .choices(["skip", ...choices])
    .default("skip");

const withWhich = (command: Command, done: string, service: string): Command =>
  command
    .option("--since <time>", `${done} at or after this time`)
    .option("--until <time>", `${done} at or before this time`)
    .option("--by <subject>", `${done} by this caller`, append)
    .option("--type <type>", "of this type of resource", append)
    .option("--under <path>", "this resource, and what is below it", append)
    .option("--filter <cel>", `matching this filter of the ${service} service`, append)
    .option("--all", `everything in the ${service.toLowerCase()}`)
    .addHelpText("after", TIMES);

const ofTrash = (command: Command): Command =>
  withWhich(command.argument("[entries...]", "single deletions, as trash/ID"), "deleted", "Trash");

const ofHistory = (command: Command): Command =>
  withWhich(command, "changed", "History")
    .argument("[paths...]", "single resources, or single changes as history/ID")
    .option("--kind <kind>", "create, update, delete, undelete, move or erase", append)
    .option(
      "--field <name>",
      "the updates that set this field, with all else that they set",
      append,
    )
    .option("--operation <id>", "made by this restore or undo", append);

const asChange = (command: Command): Command =>
  command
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
