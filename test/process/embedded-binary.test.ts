import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { bareMachine, realMongod, useMirror } from "./bare-machine.js";

const claiming = (version: string) => `echo "db version v${version}"`;

describe("the search", () => {
  test("prefers --mongod, then the folder's maker, then PATH, then the cache", async () => {
    const { root, find, start, script, officialSite } = await bareMachine();
    await useMirror(createServer(await officialSite()));
    const cached = await find({ source: "official" });
    const dataDir = join(root, "data");
    await (await start({ dataDir })).stop();

    const onPath = script("path/mongod", `exec "${realMongod}" "$@"`);
    expect(await find()).toBe(onPath);
    expect(await find({ dataDir })).toBe(cached);
    expect(await find({ dataDir, mongod: realMongod })).toBe(realMongod);
    expect(await find({ dataDir, mongod: "mongod" })).toBe(onPath);
  });

  test("keeps a folder on its series when its maker is gone", async () => {
    const { root, find, script } = await bareMachine();
    const lastRun = { mongod: join(root, "gone"), series: "7.0", port: 20_000 };
    await writeFile(join(root, "last-run.json"), JSON.stringify(lastRun));
    script("path/mongod", claiming("8.0.4"));
    await expect(find({ dataDir: root })).rejects.toThrow(/needs MongoDB 7\.0: install it/);

    const sameSeries = script("path/mongod", claiming("7.0.20"));
    expect(await find({ dataDir: root })).toBe(sameSeries);
  });

  test("passes over a mongod on PATH that is too old, and says so", async () => {
    const { cacheDir, reported, find, script, officialSite } = await bareMachine();
    script("path/mongod", claiming("4.4.1"));
    await useMirror(createServer(await officialSite()));
    expect(await find({ source: "official" })).toContain(cacheDir);
    expect(reported[0]).toMatch(/is MongoDB 4\.4\. Install 6\.0 or later\.$/);
  });

  const unusable = {
    "lacks a library": [
      'echo "mongod: error while loading shared libraries: libssl.so.3: cannot open" >&2; exit 127',
      /^.* needs the library libssl\.so\.3\. Install it .*$/,
    ],
    "needs another processor": ["ulimit -c 0; kill -ILL $$", /AVX/],
    "is another program": ["echo hello", /is not MongoDB's server/],
  } as const;
  for (const [why, [body, message]] of Object.entries(unusable)) {
    test(`explains a --mongod that ${why}`, async () => {
      const { find, script } = await bareMachine();
      await expect(find({ mongod: script("mongod", body) })).rejects.toThrow(message);
    });
  }

  test("explains a --mongod that does not exist", async () => {
    const { root, find } = await bareMachine();
    await expect(find({ mongod: join(root, "absent") })).rejects.toThrow(/does not exist/);
  });

  test("with no source at all, says how to install MongoDB", async () => {
    const { find } = await bareMachine();
    await expect(find()).rejects.toThrow(/^Cannot download .* install MongoDB .*--mongodb-uri\.$/);
  });
});

describe("a binary that gives its version and then fails to launch", () => {
  const REFUSAL = `echo '{"s":"F","msg":"MongoDB cannot start: Linux kernel"}'; exit 1`;
  const failing = (script, before = ":") =>
    script(
      "path/mongod",
      `[ "$1" = --version ] && { ${claiming("8.0.4")}; exit; }\n${before}; ${REFUSAL}`,
    );

  test("gives way to the next on a new folder, and leaves it none of its files", async () => {
    const { root, reported, start, script } = await bareMachine();
    const first = failing(script, 'echo unreadable > "$2/WiredTiger"');
    const next = script("later/mongod", `exec "${realMongod}" "$@"`);
    vi.stubEnv("PATH", `${dirname(first)}:${dirname(next)}`);
    await (await start()).stop();

    expect(reported[0]).toContain(`${first} stopped while starting`);
    expect(reported[0]).toContain("MongoDB cannot start: Linux kernel");
    const lastRun = JSON.parse(await readFile(join(root, "data/last-run.json"), "utf8"));
    expect(lastRun.mongod).toBe(next);
  });

  test("stops the start on a folder with data, which it keeps", async () => {
    const { reported, start, script } = await bareMachine();
    failing(script);
    const data = script("data/db/collection-0.wt", "");
    await expect(start()).rejects.toThrow(/MongoDB cannot start: Linux kernel/);
    expect(reported).toEqual([]);
    expect(existsSync(data)).toBe(true);
  });

  test("has no stand-in when it is --mongod", async () => {
    const { reported, start, script } = await bareMachine();
    await expect(start({ mongod: failing(script) })).rejects.toThrow(/MongoDB cannot start/);
    expect(reported).toEqual([]);
  });

  test.each([
    [undefined, "glibc.pthread.rseq=1"],
    ["glibc.pthread.rseq=0:glibc.malloc.check=0", "glibc.malloc.check=0:glibc.pthread.rseq=1"],
  ])("ran without per-CPU caches, given the tunables %s", async (given, passed) => {
    const { root, start, script } = await bareMachine();
    vi.stubEnv("GLIBC_TUNABLES", given);
    const mongod = failing(script, `printf %s "$GLIBC_TUNABLES" > "${root}/tunables"`);
    await expect(start({ mongod })).rejects.toThrow();
    expect(await readFile(join(root, "tunables"), "utf8")).toBe(passed);
  });
});
