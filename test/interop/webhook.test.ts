/** The manual's receiver in Python, with the `standardwebhooks` package. */

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { codeBlocks } from "../support/docs.js";
import { folderForTest } from "../support/folders.js";
import { sceneOn } from "../support/scene.js";
import { servedForTest } from "../support/served.js";
import { eventually } from "../support/time.js";
import { BUILD_TIMEOUT_MS, run } from "./go-tools.js";

test("a receiver in Python verifies the posts, and refuses those of another secret", {
  timeout: BUILD_TIMEOUT_MS,
}, async () => {
  const packages = folderForTest();
  await run("python3", [
    "-m",
    "pip",
    "install",
    "--quiet",
    "--target",
    packages,
    "standardwebhooks",
  ]);
  const newSecret = () => `whsec_${randomBytes(32).toString("base64")}`;
  const webhookSecret = newSecret();
  const [program] = codeBlocks("docs/build/listeners.md", "python");
  expect(program).toContain('("127.0.0.1", 9000)');
  const onFreePort = program
    .replace("9000", "0")
    .replace("server.serve_forever()", "print(server.server_port)\n$&");
  const env = { ...process.env, PYTHONPATH: packages, BOOKSTORE_WEBHOOK_SECRET: webhookSecret };
  const receiver = spawn("python3", ["-u", "-c", onFreePort], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
  });
  onTestFinished(() => void receiver.kill());
  const printed = [];
  createInterface({ input: receiver.stdout }).on("line", (line) => printed.push(line));
  await eventually(() => expect(printed).toHaveLength(1));
  const webhook = `http://127.0.0.1:${printed.shift()}`;

  const forger = await servedForTest({ webhook, webhookSecret: newSecret() });
  await sceneOn(forger).create("publishers/forged");
  await eventually(() => expect(JSON.stringify(forger.logs)).toContain("HTTP 400"));
  await sceneOn(await servedForTest({ webhook, webhookSecret })).loseWith("publishers/acme", {
    description: "Ünïcode 😀",
  });
  await eventually(() =>
    expect(printed).toEqual([
      "publisher.created publishers/acme",
      "publisher.deleted publishers/acme",
    ]),
  );
});
