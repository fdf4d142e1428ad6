/** A file system of a few hundred megabytes, in a mount namespace that needs no root. */

import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { appendFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";

const UNSHARE = ["--map-root-user", "--mount"];

/** Some systems, such as Ubuntu 24.04, allow it only to root. */
export const canMount = spawnSync("unshare", [...UNSHARE, "true"]).status === 0;

export async function mountSmallDisk(megabytes: number) {
  const folder = await mkdtemp(join(tmpdir(), "bookstore-disk-"));
  // It holds the namespace until its input ends, as it does when the test process ends.
  const script = `mount -t tmpfs -o size=${megabytes}m tmpfs "$0" && echo mounted && exec cat`;
  const holder = spawn("unshare", [...UNSHARE, "sh", "-c", script, folder], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  onTestFinished(async () => {
    holder.stdin.end();
    await once(holder, "exit");
    await rm(folder, { recursive: true });
  });
  await once(holder.stdout, "data");

  const ballast = `/proc/${holder.pid}/root${folder}/ballast`;
  const entering = ["--user", "--mount", "--preserve-credentials", `--wd=${process.cwd()}`];
  return {
    folder,
    /** Only a process that this starts sees the disk. */
    launcher: ["nsenter", "--target", String(holder.pid), ...entering],
    async fill() {
      const filling = appendFile(ballast, Buffer.alloc((megabytes + 1) * 2 ** 20));
      await expect(filling).rejects.toMatchObject({ code: "ENOSPC" });
    },
    free: () => rm(ballast),
  };
}
