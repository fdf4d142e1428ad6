/** Starts the Chromium that is installed, for the console's tests and its screenshot. */

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

export function launchChromium(): Promise<Browser> {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  const executablePath = process.env.BOOKSTORE_CHROMIUM || onPath.find(existsSync);
  if (!executablePath) throw new Error("Install Chromium, or set BOOKSTORE_CHROMIUM to its path.");
  return chromium.launch({ executablePath });
}
