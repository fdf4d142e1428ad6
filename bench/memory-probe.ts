/** Loaded into each measured process, so that the benchmark can ask for its memory. */

import type { Memory } from "./servers.js";

process.on("message", () => {
  const memory: Memory = {
    residentMiB: process.memoryUsage.rss() / 2 ** 20,
    peakMiB: process.resourceUsage().maxRSS / 2 ** 10,
  };
  process.send?.(memory);
});
process.channel?.unref();
