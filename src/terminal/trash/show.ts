import { abbreviate } from "../../aep/api-error.js";
import { TRASH } from "../../recovery/ledger.js";
import type { Content, Entry } from "../../recovery/messages.js";
import { equals, startingWith } from "../../recovery/terms.js";
import { deletions } from "../../recovery/words.js";
import { Refusal } from "../client.js";
import { type Context, rowLimit } from "../context.js";
import { sayRest, singularOf } from "../counts.js";
import { EXIT, Failure } from "../invocation.js";
import { describeTime } from "../time.js";
import { isRowPath, resourcePath } from "../which.js";
import { contentColumns } from "./present.js";

const MAX_DELETIONS = 1000;
const OTHERS_SHOWN = 5;
const LONGEST_VALUE = 500;

interface Found {
  /** The entry's own original path, or that of a descendant which went with it. */
  path: string;
  entry: Entry;
  contents: Content[];
  /** The other deletions of the same path, newest first. */
  others: Entry[];
}

export async function show(context: Context): Promise<number> {
  const { flags, client, out, commandLine } = context;
  const found = await find(context, flags.paths?.[0] ?? "");
  if (flags.json) {
    out.json(found);
    return EXIT.done;
  }
  const { path, entry, contents, others } = found;
  const isOwn = path === entry.original_path;
  const blocker = entry.blocked_by ? await client.call<Entry>(entry.blocked_by) : undefined;
  const separate = await client.summarize(TRASH, startingWith(TRASH, `${path}/`));

  out.say(isOwn ? path : `${path} went with ${entry.original_path}`, "bold");
  out.facts(entryFacts(context, entry, blocker));
  const section = (title: string): void => {
    out.say();
    out.say(title, "bold");
  };
  if (isOwn) {
    section("As it was");
    out.facts(fieldFacts(entry.resource));
  }
  if (contents.length > 0) {
    section("Inside, and restored with it");
    out.table(contentColumns(context), contents);
    if (isOwn) sayRest(out, entry.child_count, contents.length);
  }
  if (separate.total_count > 0) {
    section(`Below it, and not restored with it: ${deletions(separate.total_count)}`);
    out.command(commandLine("list", "--under", path));
  }
  if (others.length > 0) {
    section("Other deletions of this path");
    const shown = others.slice(0, OTHERS_SHOWN);
    out.facts(shown.map((other) => [other.path, describeTime(other.delete_time, context.now)]));
    sayRest(out, others.length, shown.length);
  }
  section("To restore it");
  out.command(await commandToRestore(context, entry));
  return EXIT.done;
}

async function find(context: Context, text: string): Promise<Found> {
  const { client, description } = context;
  const named = isRowPath(TRASH, text) ? await unlessMissing(client.call<Entry>(text)) : undefined;
  if (isRowPath(TRASH, text) && !named) {
    throw new Failure(`${text} is not in the trash. It may have been restored, erased or expired.`);
  }
  const path = named?.original_path ?? resourcePath(text, description);
  const parts = path.split("/");
  if (parts.length % 2 === 1) {
    throw new Failure(
      `${path} is a collection. To see its deletions:`,
      context.commandLine("list", "--under", path),
    );
  }
  // The path itself first, and then each ancestor that it may have gone with.
  for (let length = parts.length; length > 0; length -= 2) {
    const filter = equals("original_path", parts.slice(0, length).join("/"));
    const entries = await client.rows<Entry>("trash", { filter }, MAX_DELETIONS);
    const candidates = named ? [named] : entries;
    for (const entry of candidates) {
      const contents = await unlessMissing(
        client.rows<Content>(`${entry.path}/contents`, { under: path }, rowLimit(context)),
      );
      const others = entries.filter((one) => one.original_path === path && one.path !== entry.path);
      if (contents) return { path, entry, contents, others };
    }
  }
  throw new Failure(
    `${path} is not in the trash. It may be live, or erased or expired. For deletions below it:`,
    context.commandLine("list", "--under", path),
  );
}

const unlessMissing = <Answer>(call: Promise<Answer>): Promise<Answer | undefined> =>
  call.catch((error: unknown) => {
    if (error instanceof Refusal && error.reason === "RESOURCE_NOT_FOUND") return undefined;
    throw error;
  });

export async function commandToRestore(context: Context, entry: Entry): Promise<string[]> {
  const onConflict = entry.id_in_use ? ["--on-conflict", "rename"] : [];
  return context.commandLine("restore", ...(await lineTo(context, entry)), ...onConflict);
}

/** The entries that have to come back for this one to, from the top down. */
async function lineTo(context: Context, { path, blocked_by }: Entry): Promise<string[]> {
  if (!blocked_by) return [path];
  return [...(await lineTo(context, await context.client.call<Entry>(blocked_by))), path];
}

function entryFacts(context: Context, entry: Entry, blocker?: Entry): [string, string][] {
  const { now } = context;
  const withAncestor = entry.effective_expire_time === entry.expire_time ? "" : ", with its parent";
  const facts: [string, string][] = [
    ["Type", singularOf(context, entry.resource_type)],
    ["Entry", entry.path],
    ["Deleted", describeTime(entry.delete_time, now)],
    ["By", entry.deleter],
    ["Expires", describeTime(entry.effective_expire_time, now) + withAncestor],
    ["Blocked", blocker ? `${blocker.original_path} is deleted, and has to come back first` : ""],
    ["Conflict", entry.id_in_use ? "another resource has its ID now" : ""],
  ];
  return facts.filter(([, value]) => value);
}

const fieldFacts = (resource: Entry["resource"]): [string, string][] =>
  Object.entries(resource)
    .filter(([name]) => name !== "@type" && name !== "path")
    .map(([name, value]) => [
      name,
      abbreviate(typeof value === "string" && value ? value : JSON.stringify(value), LONGEST_VALUE),
    ]);
