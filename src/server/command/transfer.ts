/** What `export` and `import` say, and how they end. */

import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { messageOf } from "../../aep/api-error.js";
import type { Caller } from "../../call/access.js";
import { THE_SERVER } from "../../call/access.js";
import type { ApiCode } from "../../call/definition.js";
import type { Service } from "../../call/service.js";
import type { Api } from "../../model/api.js";
import { counted, figure } from "../../recovery/words.js";
import { onOneSnapshot } from "../../store/transfer/snapshot.js";
import type { Host } from "../../terminal/invocation.js";
import { EXIT } from "../../terminal/invocation.js";
import { progressOn } from "../../terminal/screen/progress.js";
import { Writer } from "../../terminal/screen/writer.js";
import { exportView, inputOnlyFields } from "../../transfer/export.js";
import type { OnProgress } from "../../transfer/findings.js";
import type { ImportResult } from "../../transfer/import.js";
import { importSpool } from "../../transfer/import.js";
import { Spool } from "../../transfer/spool.js";
import { openStore } from "../open-store.js";
import type { Settings } from "../settings.js";

export interface Transfer {
  uri: string;
  api: Api;
  definition: ApiCode;
  settings: Settings;
  host: Pick<Host, "stdin" | "stdout" | "stderr" | "env">;
}

const IMPORTER: Caller = {
  ...THE_SERVER,
  id: "import",
  scopes: new Set(["read", "write", "restore"]),
};

function progressTo(notes: Writer): OnProgress {
  const stages = new Map<string, ReturnType<typeof progressOn>>();
  return (stage, done, total) => {
    if (!stages.has(stage)) stages.set(stage, progressOn(notes, stage));
    stages.get(stage)?.(done, total);
  };
}

export async function runExport(
  { uri, api, host }: Transfer,
  { under, inputOnly = false }: { under?: string; inputOnly?: boolean },
): Promise<number> {
  const { stdout } = host;
  const notes = new Writer(host.stderr, host.env);
  // Each write is told of the error too.
  stdout.on("error", () => {});
  const write = (text: string) =>
    new Promise<void>((resolve, reject) =>
      stdout.write(text, (error) => (error ? reject(error) : resolve())),
    );
  const onProgress = stdout.isTTY ? () => {} : progressTo(notes);
  try {
    const options = { under, withInputOnly: inputOnly, write, onProgress };
    const { resources, deletions, revisions } = await onOneSnapshot(uri, api, (view) =>
      exportView(api, view, options),
    );
    notes.say(
      `Exported ${counted(resources, "resource")}, ${counted(deletions, "deletion")} ` +
        `and ${counted(revisions, "revision")}.`,
    );
  } catch (error) {
    notes.clearStatus();
    // A reader that leaves, as `head` does, has had all that it wanted.
    if ((error as NodeJS.ErrnoException).code === "EPIPE") return EXIT.done;
    throw error;
  }
  const secrets = inputOnlyFields(api).join(", ");
  if (secrets && inputOnly)
    notes.say(`The file has the values of ${secrets}. Keep it safe.`, "yellow");
  else if (secrets)
    notes.say(`Input-only values are left out: ${secrets}. --input-only adds them.`, "yellow");
  return EXIT.done;
}

/** The database is opened only for a file whose every line is good by itself. */
export async function runImport(transfer: Transfer, file: string, isDry: boolean): Promise<number> {
  const { host } = transfer;
  const out = new Writer(host.stdout, host.env);
  const notes = new Writer(host.stderr, host.env);
  if (file === "-" && host.stdin.isTTY) throw new Error("Name a file to import, or pipe one in.");
  const spool = new Spool(transfer.api);
  const options = {
    isDry,
    caller: IMPORTER,
    requestId: randomUUID(),
    onProgress: progressTo(notes),
  };
  try {
    await spool.fill(file === "-" ? host.stdin : createReadStream(file), options.onProgress);
    if (spool.count + spool.faults.count === 0 && !spool.hasOpening)
      throw new Error("The file is empty.");
    const isEachLineGood = spool.faults.count === 0;
    const result = !isEachLineGood
      ? undefined
      : await withService(transfer, notes, (service) => importSpool(service, spool, options));
    notes.clearStatus();
    if (result) return report(out, result, isDry);
    for (const sentence of spool.faults.sentences) notes.say(sentence);
    notes.say(
      `error: The file has ${counted(spool.faults.count, "fault")}, so nothing was written.`,
      "red",
    );
    if (!isEachLineGood)
      notes.say("Repeats and missing parents are looked for once these are mended.");
    return EXIT.failed;
  } finally {
    notes.clearStatus();
    await spool.close();
  }
}

async function withService<T>(
  transfer: Transfer,
  notes: Writer,
  use: (service: Service) => Promise<T>,
): Promise<T> {
  const { uri, api, definition, settings } = transfer;
  const warn = (message: string): void => notes.say(message, "yellow");
  const ignore = (): void => {};
  const store = await openStore(uri, {
    api,
    definition,
    settings,
    warn,
    observer: { batch: ignore, retry: ignore },
  });
  const { deletedStatus } = settings;
  const idle = { audit: ignore, logFailure: ignore, wakeJobs: ignore, isDraining: () => false };
  try {
    return await use({ api, definition, store, deletedStatus, warn, ...idle });
  } catch (error) {
    const advice = "The lines before may have been imported; run it again to go on.";
    throw new Error(`${messageOf(error).replace(/\.?$/, ".")} ${advice}`);
  } finally {
    await store.close();
  }
}

function report(
  out: Writer,
  { imported, same, conflicts, blocked }: ImportResult,
  isDry: boolean,
): number {
  const lines = (count: number): string => counted(count, "line");
  for (const sentence of conflicts.sentences) out.say(sentence);
  out.say(`${isDry ? "Would import" : "Imported"} ${lines(imported)}.`, "green");
  if (same > 0) out.say(`Passed over ${lines(same)} that the database has already.`);
  if (conflicts.count > 0) {
    const under = blocked > 0 ? `, and ${figure(blocked)} under them` : "";
    out.say(
      `Left out ${lines(conflicts.count)} named above${under}. Nothing was overwritten.`,
      "yellow",
    );
  }
  if (isDry) out.say("This was a dry run: nothing was changed, and no hook has run.");
  return conflicts.count > 0 ? EXIT.somethingLeft : EXIT.done;
}
