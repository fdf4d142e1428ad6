import { expect, onTestFinished, test, vi } from "vitest";
import { spawnCli } from "../../support/cli.js";
import { codeBlocks } from "../../support/docs.js";
import { newIssuer } from "../../support/issuer.js";
import { sceneOn } from "../../support/scene.js";
import { servedForTest } from "../../support/served.js";
import { trash } from "./host.js";

const issuer = await newIssuer();

/** Without what differs on every run. */
const comparable = (screen) =>
  screen
    .replace(/(?<=\d\d:\d\d):\d\d(\.\d+)?( to \d\d:\d\d:\d\d)?/g, "")
    .replace(/(?<=trash\/)\w{37}|(?<=^(uid|\w+_time|etag) +)\S+/gm, "…")
    .trim();

function clockOf(server) {
  let offset = 0;
  return (time) => {
    const wanted = Date.parse(`2030-01-31T${time}:01Z`) - Date.now();
    server.advanceClock(wanted - offset);
    offset = wanted;
  };
}

/** The accident that the page opens with. */
async function accident(server, setClock) {
  const ops = sceneOn(server, await issuer.as("ops"));
  const cleanup = sceneOn(server, await issuer.as("cleanup"));
  const publishers = ["ace", "crown"].map((id) => `publishers/${id}`);
  const books = ["ace/books/dune", "crown/books/emma"].map((path) => `publishers/${path}`);
  setClock("09:15");
  for (const path of [...publishers, ...books]) await ops.create(path);
  await ops.lose("publishers/crown/books/draft");
  setClock("14:02");
  for (const path of [...books, ...publishers]) await cleanup.remove(path);
  await ops.create("publishers/ace");
}

test("the commands of docs/recover/terminal.md print what it shows", async () => {
  vi.stubEnv("TZ", "UTC");
  onTestFinished(() => vi.unstubAllEnvs());
  const server = await servedForTest(issuer.settings);
  const setClock = clockOf(server);
  await accident(server, setClock);
  const env = { BOOKSTORE_TOKEN: (await issuer.as("ops")).headers.authorization };
  const steps = codeBlocks("docs/recover/terminal.md", "console")
    .join("")
    .split(/^\$ bookstore (?:trash )?/m)
    .slice(1);
  expect(steps.length).toBeGreaterThan(0);
  for (const [index, step] of steps.entries()) {
    setClock(`14:${30 + 2 * index}`);
    const [args, ...shown] = step.split("\n");
    const terminal = { columns: 100, env, reply: async () => "y\n" };
    const { screen } = await trash(server.httpUrl, args, terminal);
    const printed = screen.replaceAll(` --server ${server.httpUrl}`, "");
    expect(comparable(printed)).toBe(comparable(shown.join("\n")));
  }

  // The page's script, in a process of its own: the variables and the exit code are real.
  const [script] = codeBlocks("docs/recover/terminal.md", "sh").at(-1).split(" | ");
  const { code, stdout } = await spawnCli(script.split(" ").slice(1), {
    env: { ...env, BOOKSTORE_SERVER: server.httpUrl },
  }).exited;
  expect([code, JSON.parse(stdout).result.conflicts]).toMatchObject([
    2,
    [{ original_path: "publishers/ace" }],
  ]);
});
