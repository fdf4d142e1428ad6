import { mkdir, readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { kill, startBareMongod } from "./children.js";

import { add, admin, newSite, portOf, titles } from "./embedded-database.js";

describe("starting", () => {
  test("gives a private one-member set with modest limits and the given parameters", async () => {
    const { reported, start } = newSite();
    const { uri } = await start({ parameters: { ttlMonitorSleepSecs: 7 } });

    expect(await admin(uri, { hello: 1 })).toMatchObject({
      isWritablePrimary: true,
      hosts: [`127.0.0.1:${portOf(uri)}`],
    });
    const { parsed } = await admin(uri, { getCmdLineOpts: 1 });
    expect(parsed.net).toMatchObject({ bindIp: "127.0.0.1", unixDomainSocket: { enabled: false } });
    expect(parsed.storage.wiredTiger.engineConfig.cacheSizeGB).toBeLessThanOrEqual(1);
    expect(await admin(uri, { getParameter: 1, ttlMonitorSleepSecs: 1 })).toMatchObject({
      ttlMonitorSleepSecs: 7,
    });
    expect(new URL(uri).pathname).toBe("/");
    const { versionArray } = await admin(uri, { buildInfo: 1 });
    expect(reported.some((line) => line.includes("end of life"))).toBe(versionArray[0] === 6);
  });

  test("demands the password, which only the owner can read and nothing logs", async () => {
    const { dataDir, reported, start } = newSite();
    const { uri } = await start();
    const { host, password } = new URL(uri);

    await expect(titles(`mongodb://${host}`)).rejects.toThrow(/requires authentication/);
    await expect(titles(uri.replace(password, "wrong"))).rejects.toThrow(/Authentication failed/);
    for (const name of ["password", "keyfile", "db"]) {
      expect((await stat(join(dataDir, name))).mode & 0o077, name).toBe(0);
    }
    expect(await readFile(join(dataDir, "mongod.log"), "utf8")).not.toContain(password);
    expect(reported.join()).not.toContain(password);
  });

  test("refuses a second server, and leaves the first alone", async () => {
    const { start } = newSite();
    const { uri } = await start();
    await expect(start()).rejects.toThrow(`Another server (process ${process.pid}) is using`);
    await add(uri, "emma");
    expect(await titles(uri)).toEqual(["emma"]);
  });

  test("passes on mongod's complaint in one line, and frees the folder", async () => {
    const { start } = newSite();
    await expect(start({ parameters: { noSuchThing: 1 } })).rejects.toThrow(
      /mongod stopped while starting .*noSuchThing.*mongod\.log\.$/,
    );
    expect(await titles((await start()).uri)).toEqual([]);
  });

  test("refuses a data folder that is a file", async () => {
    const { dataDir, start } = newSite();
    const file = join(dataDir, "file");
    await writeFile(file, "");
    await expect(start({ dataDir: file })).rejects.toThrow(/Choose another with --data-dir/);
  });

  for (const [when, initiated] of [
    ["before the set was formed", false],
    ["before the user was made", true],
  ] as const) {
    test(`finishes a first set-up that crashed ${when}`, async () => {
      const { dataDir, start } = newSite();
      await mkdir(join(dataDir, "db"));
      const { child, host } = await startBareMongod(join(dataDir, "db"), [
        "--replSet",
        "bookstore",
      ]);
      const direct = `mongodb://${host}/?directConnection=true`;
      if (initiated) {
        await admin(direct, { replSetInitiate: { _id: "bookstore", members: [{ _id: 0, host }] } });
      }
      await kill(child);
      await writeFile(join(dataDir, "password"), "");

      const { uri } = await start();
      await add(uri, "emma");
      expect(await titles(uri)).toEqual(["emma"]);
    });
  }
});
