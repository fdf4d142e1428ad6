import { open, readFile, stat } from "node:fs/promises";
import { expect, onTestFinished, test } from "vitest";
import { openDataFolder } from "../../src/embedded/data-folder.js";
import { progressReporter } from "../../src/embedded/download/release.js";
import { lockDataFolder } from "../../src/embedded/folder-lock.js";
import { logLimitBytes, rotateIfFull } from "../../src/embedded/log-file.js";
import { restartDelayMs } from "../../src/embedded/supervisor.js";
import { folderForTest } from "../support/folders.js";

const emptyFolder = () => openDataFolder(folderForTest());

test("of servers that lock a folder at once, exactly one wins", async () => {
  const folder = await emptyFolder();
  const outcomes = await Promise.allSettled([1, 2, 3].map(() => lockDataFolder(folder)));
  expect(outcomes.filter(({ status }) => status === "fulfilled")).toHaveLength(1);
});

test("a full log is moved aside while its writer keeps appending", async () => {
  const { log } = await emptyFolder();
  const writer = await open(log, "a");
  onTestFinished(() => writer.close());
  await writer.write(Buffer.alloc(logLimitBytes));
  await rotateIfFull(log);
  await writer.write("next line\n");
  await rotateIfFull(log);

  expect(await readFile(log, "utf8")).toBe("next line\n");
  expect((await stat(`${log}.1`)).size).toBe(logLimitBytes);
});

test("the restart delay doubles up to a limit", () => {
  expect([0, 1, 2, 7, 5000].map(restartDelayMs)).toEqual([100, 200, 400, 10_000, 10_000]);
});

test("progress is reported once per fifth", () => {
  const lines: string[] = [];
  [1e6, 2e6, 3e6, 10e6].forEach(progressReporter(10e6, (line) => lines.push(line)));
  expect(lines).toEqual(["Downloaded 20% of 10 MB.", "Downloaded 100% of 10 MB."]);
});
