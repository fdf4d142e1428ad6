import { readdir, readFile } from "node:fs/promises";
import { createServer } from "node:net";
import { describe, expect, onTestFinished, test } from "vitest";
import { spawnCli } from "../support/cli.js";
import { newDatabaseUri } from "../support/databases.js";
import { folderForTest } from "../support/folders.js";
import { listen } from "../support/loopback.js";
import { startTestServer } from "../support/server.js";
import { serve, startBareMongod } from "./children.js";

const FREE_PORTS = ["--grpc-port", "0", "--http-port", "0"];

/** The one line with which `serve` refuses to start. */
async function refusal(flags: string[], env = {}) {
  const dataDir = ["--data-dir", folderForTest()];
  const cli = spawnCli(["serve", ...FREE_PORTS, ...dataDir, ...flags], { env });
  onTestFinished(() => void cli.child.kill());
  const { code, stdout, stderr } = await cli.exited;
  expect({ code, stdout, stderr }).toEqual({
    code: 1,
    stdout: "",
    stderr: expect.stringMatching(/^error: .*\n$/),
  });
  return stderr;
}

describe("a start is refused with one line", () => {
  test("for a bad value in a flag or a variable", async () => {
    expect(await refusal(["--retention", "soon"])).toMatch(/--retention must be .*such as/);
    expect(await refusal([], { BOOKSTORE_LOG_LEVEL: "loud" })).toMatch(/LOG_LEVEL.*debug, info/);
  });

  test("for a misspelt flag, whose password is not repeated", async () => {
    expect(await refusal(["--retension", "1d"])).toContain("--retention");
    const line = await refusal(["--mongodb-url=mongodb://me:hunter2@127.0.0.1/"]);
    expect(line).toMatch(/^(?!.*hunter2).*--mongodb-url/);
  });

  test.each(["--grpc-port", "--http-port"])("for a %s in use", async (flag) => {
    const port = String(await listen(createServer()));
    const line = await refusal(["--mongodb-uri", newDatabaseUri(), flag, port]);
    expect(line).toMatch(new RegExp(`${port} is in use.*${flag}`));
  });

  test("for an open address with no --jwks, before anything is started", async () => {
    const dataDir = folderForTest();
    // Were the rule missed, the absent binary would still stop the start before a port is opened.
    const flags = ["--host", "0.0.0.0", "--data-dir", dataDir, "--mongod", `${dataDir}/absent`];
    const line = await refusal(flags, { BOOKSTORE_ALLOW_ANONYMOUS: "false" });
    expect(line).toMatch(/--jwks.*--allow-anonymous/);
    expect(await readdir(dataDir)).toEqual([]);
  });

  test("for a wrong database password, which is not repeated", async () => {
    const uri = new URL(newDatabaseUri());
    uri.password = "hunter2";
    expect(await refusal([], { MONGODB_URI: uri.href })).toMatch(/^(?!.*hunter2).*Authentication/);
  });

  test("for a standalone MongoDB", async () => {
    const { host } = await startBareMongod(folderForTest());
    const uri = `mongodb://${host}/`;
    expect(await refusal(["--mongodb-uri", uri])).toMatch(/standalone.*--replSet/);
  });

  test("for a database that a newer release wrote", async () => {
    const server = await startTestServer();
    onTestFinished(server.stop);
    await server.db.collection("engine.settings").updateMany({}, { $inc: { format_version: 1 } });
    expect(await refusal(["--mongodb-uri", server.mongodbUri])).toMatch(/format.*newer release/);
  });
});

test("--help names each flag of the contract, and --version the package's", async () => {
  const { stdout, code } = await spawnCli(["serve", "--help"]).exited;
  expect(code).toBe(0);
  for (const flag of [
    /--host .*"127.0.0.1"/,
    /--grpc-port .*?50051.*?BOOKSTORE_GRPC_PORT/,
    /--http-port .*?8080/,
    /--mongodb-uri .*--data-dir .*--mongod /,
    /--retention .*?"30d"/,
    /--max-calls .*?10000/,
    /--default-deadline .*?"30s"/,
  ]) {
    expect(stdout.replace(/\s+/g, " ")).toMatch(flag);
  }
  expect((await spawnCli(["--help"]).exited).stdout).toMatch(/serve.*check/s);
  const { version } = JSON.parse(await readFile("package.json", "utf8"));
  expect(await spawnCli(["--version"]).exited).toMatchObject({ code: 0, stdout: `${version}\n` });
});

test("a variable stands for its flag, and the flag wins", async () => {
  const env = {
    BOOKSTORE_MONGODB_URI: newDatabaseUri(),
    BOOKSTORE_DATA_DIR: folderForTest(),
    BOOKSTORE_DELETED_STATUS: "410",
    BOOKSTORE_CORS_ORIGIN: "https://a.test,https://b.test",
    BOOKSTORE_RETENTION: "1d",
  };
  const server = await serve(["--retention", "90m"], { env });
  await server.rest("CreatePublisher", { id: "a" });
  await server.rest("DeletePublisher", { path: "publishers/a" });
  const headers = { origin: "https://b.test" };
  const { status, body } = await server.send("/publishers/a", { headers });
  expect(status).toBe(410);
  expect(Date.parse(body.expire_time) - Date.parse(body.delete_time)).toBe(90 * 60_000);
  expect(await readdir(env.BOOKSTORE_DATA_DIR)).toEqual([]);
});
