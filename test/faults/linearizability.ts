/** Hands a history to the Go checker. */

import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Call } from "./clients/history.js";

const cwd = fileURLToPath(new URL("checker", import.meta.url));

/** The trees that are not linearizable, and those that the checker could not decide in time. */
export async function checkHistory(
  history: readonly Omit<Call, "code">[],
  { drawings = "", timeout = "60s" } = {},
) {
  const flags = [`-drawings=${drawings}`, `-timeout=${timeout}`];
  const running = promisify(execFile)("go", ["run", ".", ...flags], { cwd, maxBuffer: 2 ** 26 });
  // If the checker does not start, its own error says more than the broken pipe.
  running.child.stdin?.on("error", () => {}).end(JSON.stringify(history));
  const verdicts: Record<string, string> = JSON.parse((await running).stdout);
  const trees = Object.keys(verdicts);
  return {
    trees: trees.length,
    illegal: trees.filter((tree) => verdicts[tree] === "Illegal"),
    undecided: trees.filter((tree) => verdicts[tree] === "Unknown"),
  };
}
