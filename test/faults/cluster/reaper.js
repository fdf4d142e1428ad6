// Reads "+pid" and "-pid" lines. Its input ends when the test process does, even by kill -9; it
// then kills the processes that are left and removes the folder named by its argument.

import { rmSync } from "node:fs";
import { createInterface } from "node:readline";

const pids = new Set();
for await (const line of createInterface({ input: process.stdin })) {
  pids[line.startsWith("+") ? "add" : "delete"](Number(line.slice(1)));
}
for (const pid of pids) {
  try {
    process.kill(pid, "SIGKILL");
  } catch {
    // It ended together with the test process.
  }
}
rmSync(process.argv[2], { recursive: true, force: true, maxRetries: 10 });
