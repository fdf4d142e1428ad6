/** Owns a run's processes and files, so that none outlives it, however it ends. */

import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const REAPER = fileURLToPath(new URL("reaper.js", import.meta.url));

export const isRunning = (child: ChildProcess) =>
  child.exitCode === null && child.signalCode === null;

export async function kill(child: ChildProcess) {
  if (child.kill("SIGKILL")) await once(child, "exit");
}

export class Sandbox {
  readonly folder = mkdtempSync(join(tmpdir(), "bookstore-faults-"));
  private readonly children = new Set<ChildProcess>();
  private closed = false;
  // Detached, so that it survives the Ctrl-C that it has to clean up after.
  private readonly reaper = spawn(process.execPath, [REAPER, this.folder], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });

  adopt(child: ChildProcess) {
    if (this.closed) {
      // A test that has timed out goes on running, and may still restart something.
      child.kill("SIGKILL");
      throw new Error("The run is over.");
    }
    this.children.add(child);
    this.reaper.stdin.write(`+${child.pid}\n`);
    child.once("exit", () => {
      this.children.delete(child);
      this.reaper.stdin.write(`-${child.pid}\n`);
    });
    return child;
  }

  async close() {
    this.closed = true;
    await Promise.all([...this.children].map(kill));
    this.reaper.stdin.end();
    await once(this.reaper, "exit");
  }
}
