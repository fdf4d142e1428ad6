/** Temporary folders. One goes after whatever was started later, since hooks run last to first. */

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, onTestFinished } from "vitest";

export const newFolder = (prefix = "bookstore-") => mkdtempSync(join(tmpdir(), prefix));

export const removeFolder = (folder) => rmSync(folder, { recursive: true, force: true });

/** `files` maps relative paths to texts. */
export function writeFiles(folder, files, options = {}) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text, options);
  }
  return folder;
}

function folderUntil(hook, prefix) {
  const folder = newFolder(prefix);
  hook(() => removeFolder(folder));
  return folder;
}

export const folderForFile = () => folderUntil(afterAll, undefined);

export const folderForTest = (prefix?: string) => folderUntil(onTestFinished, prefix);

export const folderWith = (files) => writeFiles(folderForTest(), files);
