import { spawn } from "node:child_process";
import { closeSync, fstatSync, openSync } from "node:fs";
import { mongodEnvironment } from "./binary/environment.js";
import { readComplaint } from "./log-file.js";
import { type MongodSettings, mongodArguments } from "./mongod-arguments.js";
import { describeError } from "./report.js";

/** How long a clean shutdown may take. After that the journal makes SIGKILL safe. */
export const shutdownGraceMs = 20_000;

export type MongodExit = { code: number | null; description: string };

export type MongodProcess = {
  /** Resolves when the process has ended, however that came about. */
  exited: Promise<MongodExit>;
  /** The first error that this process logged. */
  complaint(): Promise<string | undefined>;
  stop(): Promise<void>;
};

export function spawnMongod(settings: MongodSettings): MongodProcess {
  // A file and not a pipe, which would break if this process were killed.
  const log = openSync(settings.folder.log, "a", 0o600);
  const logOffset = fstatSync(log).size;
  const child = spawn(settings.binary, mongodArguments(settings), {
    // Ctrl-C goes to the terminal's whole process group, and the server must drain first.
    detached: true,
    windowsHide: true,
    env: mongodEnvironment(),
    stdio: ["ignore", log, log],
  });
  closeSync(log);

  // Covers process.exit() and uncaught exceptions, when nobody is left to call stop().
  const terminate = () => child.kill("SIGTERM");
  process.once("exit", terminate);

  const exited = new Promise<MongodExit>((resolve) => {
    child.on("error", (error) => resolve({ code: null, description: describeError(error) }));
    child.once("exit", (code, signal) =>
      resolve({ code, description: signal ?? `exit code ${code}` }),
    );
  }).finally(() => process.off("exit", terminate));

  return {
    exited,
    complaint: () => readComplaint(settings.folder.log, logOffset),
    async stop() {
      terminate();
      const patience = setTimeout(() => child.kill("SIGKILL"), shutdownGraceMs);
      await exited;
      clearTimeout(patience);
    },
  };
}
