/** Whatever a release offered to programs must still be there. */

import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { servedForFile } from "../support/served.js";
import { baselineFile, readLines, releases } from "./baselines.js";
import { buf } from "./buf.js";
import { surfaceOf } from "./surface.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PAGES = ["/docs", "/openapi.json", "/healthz", "/readyz", "/metrics"];

const today = new Set(await surfaceOf(ROOT));
const server = await servedForFile();

test("each release has its baseline", () => {
  expect(releases()).toEqual(expect.arrayContaining(["0.1.0", "0.2.0"]));
});

describe.each(releases())("release %s", (version) => {
  const released = readLines(baselineFile(version, "surface.txt"));
  const ofKind = (kind: string) => released.filter((line) => line.startsWith(`${kind} `));

  test("buf finds no breaking change in the protos", () => {
    const against = ["--against", baselineFile(version, "protos.binpb"), "--exclude-imports"];
    expect(buf(ROOT, "breaking", "proto", ...against)).toEqual({ status: 0, output: "" });
  });

  test.each(["route", "flag", "variable", "export", "reason"])("no %s is gone", (kind) => {
    expect(ofKind(kind)).not.toEqual([]);
    expect(ofKind(kind).filter((line) => !today.has(line))).toEqual([]);
  });

  test("a running server answers on every route", async () => {
    for (const line of ofKind("route")) {
      const [, method, path] = line.split(" ");
      const { reason } = await server.send(path.replaceAll("*", "absent"), { method });
      expect(["ROUTE_NOT_FOUND", "METHOD_NOT_ALLOWED", "INTERNAL"], line).not.toContain(reason);
    }
  });
});

test.each(PAGES)("%s is served", async (page) => {
  expect((await fetch(server.httpUrl + page)).status).toBe(200);
});
