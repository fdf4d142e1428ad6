/** For a time before 1970, ts-proto writes negative nanoseconds, which no Timestamp may have. */

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

for (const folder of process.argv.slice(2)) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" });
  const files = names.filter((name) => name.endsWith(".ts")).map((name) => join(folder, name));
  for (const file of files) {
    const patched = readFileSync(file, "utf8")
      .replace("Math.trunc(date.getTime() / 1_000)", "Math.floor(date.getTime() / 1_000)")
      .replace("(date.getTime() % 1_000) *", "date.getUTCMilliseconds() *");
    writeFileSync(file, patched);
  }
}
