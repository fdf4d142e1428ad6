import { spawnSync } from "node:child_process";
import { join } from "node:path";

/** Runs a checkout's own `buf` in it. */
export function buf(checkout: string, ...args: string[]) {
  const options = { cwd: checkout, encoding: "utf8" } as const;
  const { status, stdout, stderr } = spawnSync(
    join(checkout, "node_modules/.bin/buf"),
    args,
    options,
  );
  return { status, output: stdout + stderr };
}
