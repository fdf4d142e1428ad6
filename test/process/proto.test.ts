import { expect, onTestFinished, test } from "vitest";
import { spawnCli } from "../support/cli.js";
import { folderWith } from "../support/folders.js";
import { openProto, protoFile, shelf } from "../support/protos.js";
import { startTestServer } from "../support/server.js";

test("check --proto gives each reason a line of its own, and passes the right protos", async () => {
  const fields = "string theme = 1; string room = 2;";
  const server = await startTestServer({}, (await openProto(shelf(fields))).source);
  onTestFinished(server.stop);
  const body = JSON.stringify({ theme: "Poetry", room: "A" });
  await fetch(`${server.httpUrl}/shelves`, { method: "POST", body });

  function check(text) {
    const folder = folderWith({ "library.proto": protoFile(shelf(text)) });
    return spawnCli(["check", "--proto", folder, "--mongodb-uri", server.mongodbUri]).exited;
  }
  const [renamed, retyped] = await Promise.all([
    check(fields.replace("theme", "topic")),
    check(fields.replaceAll("string", "int32")),
  ]);
  expect(renamed).toMatchObject({ code: 0, stdout: "Every invariant holds.\n" });
  expect(retyped.code).toBe(1);
  expect(retyped.stderr.trim().split("\n")).toEqual([
    expect.stringMatching(/^error: Cannot serve Shelf\.theme \(library\.proto:6\): /),
    expect.stringMatching(/^error: Cannot serve Shelf\.room \(library\.proto:6\): /),
  ]);
});
