/** Loaded into each measured process, so that the benchmark can ask for its memory. */

import type { Memory } from "./servers.js";

function report(): void {
  const memory: Memory = {
    residentMiB: process.memoryUsage.rss() / 2 ** 20,
    peakMiB: process.resourceUsage().maxRSS / 2 ** 10,
  };
  process.send?.(memory);
}

process.on("message", report);
// A command that ends by itself tells its peak unasked.
process.once("beforeExit", report);
process.channel?.unref();
