import { spawn } from "node:child_process";
import { once } from "node:events";
import { delimiter, dirname, join } from "node:path";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { codeBlocks } from "../support/docs.js";
import { BUILD_TIMEOUT_MS, goWorkspace, run } from "./go-tools.js";

const go = await goWorkspace();
beforeAll(() => go.build("github.com/fullstorydev/grpcurl/cmd/grpcurl"), BUILD_TIMEOUT_MS);

/** Without what differs on every run, and without the line breaks that make JSON readable. */
const comparable = (output: string) =>
  output
    .replace(/[0-9a-f]{8}-[0-9a-f-]{27}|\d{4}-\d\d-\d\dT[\d:.]+Z|\\"[0-9a-f]{12}\\"/g, "…")
    .replace(/\s/g, "");

async function startAsTheReadmeSays() {
  const [command] = codeBlocks("README.md", "sh")[0].split("#");
  const ports = { BOOKSTORE_GRPC_PORT: "0", BOOKSTORE_HTTP_PORT: "0" };
  const env = {
    ...process.env,
    ...ports,
    BOOKSTORE_DATA_DIR: join(go.folder, "data"),
    MONGODB_URI: "",
  };
  // In a process group of its own, so that it can be stopped as Ctrl-C would.
  const server = spawn(command, {
    shell: true,
    detached: true,
    env,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const closed = once(server, "close");
  onTestFinished(async () => {
    process.kill(-server.pid, "SIGINT");
    await closed;
  });
  let notices = "";
  return new Promise<string[]>((resolve, reject) => {
    server.stderr.on("data", (text) => {
      notices += text;
      const ready = /gRPC on (\S+), REST on (\S+),/.exec(notices);
      if (ready) resolve(ready.slice(1));
    });
    closed.then(() => reject(new Error(notices)));
  });
}

test("the README's commands print what it shows", { timeout: 300_000 }, async () => {
  const [grpcAddress, httpUrl] = await startAsTheReadmeSays();
  const blocks = codeBlocks("README.md", "console");
  expect(blocks).toHaveLength(2);
  for (const block of blocks) {
    const script = [...block.matchAll(/^\$ (.*)$/gm)]
      .map(([, line]) =>
        line.replace("localhost:50051", grpcAddress).replace("localhost:8080", httpUrl),
      )
      .join("\n");
    const PATH = [dirname(go.program("grpcurl")), process.env.PATH].join(delimiter);
    const { stdout } = await run("bash", ["-ec", script], {
      env: { ...process.env, PATH, BOOKSTORE_SERVER: httpUrl },
    });
    expect(comparable(stdout)).toBe(comparable(block.replace(/^\$ .*$/gm, "")));
  }
});
