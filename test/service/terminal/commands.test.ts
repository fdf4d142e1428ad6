import { Writable } from "node:stream";
import { describe, expect, test } from "vitest";
import { sceneOn } from "../../support/scene.js";
import { servedForFile, servedForTest } from "../../support/served.js";
import { DAY } from "../../support/time.js";
import { jsonLines, suggested, trash } from "./host.js";

const server = await servedForFile();
const scene = sceneOn(server);
const run = (args, options = {}) => trash(server.httpUrl, args, options);
const typing = (text) => ({ columns: 100, reply: async () => text });

describe("list", async () => {
  await scene.lose("publishers/list", "publishers/list/books/a");
  await scene.lose("publishers/list-2");

  test("--under takes a resource and what is below it, and not a longer ID", async () => {
    const listed = jsonLines(await run("list --under publishers/list --json"));
    expect(listed).toMatchObject([
      { original_path: "publishers/list" },
      { original_path: "publishers/list/books/a", blocked_by: listed[0].path },
    ]);
  });

  test("a pipe gets only the table, with every column", async () => {
    const { stdout, stderr } = await run("list --under publishers/list --type books --since 1h");
    expect(stdout.split("\n").map((line) => line.split(/ {2,}/))).toEqual([
      ["PATH", "TYPE", "CHILDREN", "DELETED", "BY", "EXPIRES", "NOTE", "ENTRY"],
      [
        ...["publishers/list/books/a", "book", "-", expect.any(String), "-", "in 30 days"],
        ...["blocked", expect.stringMatching(/^trash\//)],
      ],
      [""],
    ]);
    expect(stderr).toMatch(/^Since +\S+ \S+ [+-]\d\d:\d\d \(60 minutes ago\)\nMatches +1 deletion/);
  });

  test("--limit says how many it left out", async () => {
    const { screen } = await run("list --under publishers/list --limit 1");
    expect(screen).not.toContain("books/a");
    expect(screen).toContain("and 1 more");
  });

  test("nothing matched is no error, and says what the trash does hold", async () => {
    expect(await run("list --by nobody")).toMatchObject({
      code: 0,
      stdout: "",
      stderr: expect.stringMatching(/^Nothing matches. The trash holds \d+ deletions. The newest/),
    });
  });

  test.each([
    ["EPIPE", 0],
    ["ENOSPC", 1],
  ])("%s on standard output ends it with %i", async (code, exit) => {
    const stdout = new Writable({
      write: (_, __, done) => done(Object.assign(new Error(code), { code })),
    });
    const ended = await run("list", { stdout });
    expect([ended.code, ended.stderr.includes(code)]).toEqual([exit, exit === 1]);
  });
});

describe("show", async () => {
  await scene.create("publishers/show", { description: "Shown" });
  await scene.lose("publishers/show/books/early");
  await scene.create("publishers/show/books/kept");
  await scene.create("publishers/show/books/kept/editions/one", { display_name: "One" });
  await scene.remove("publishers/show?force=true");

  test("tells what is inside, by an original path or an entry's", async () => {
    const { stdout } = await run("show publishers/show");
    expect(stdout).toMatch(/description +Shown.*publishers\/show\/books\/kept +book +1\n/s);
    expect(stdout).toContain("Below it, and not restored with it: 1 deletion");
    const [{ entry, contents }] = jsonLines(await run("show /publishers/show --json"));
    expect(contents).toMatchObject([{ original_path: "publishers/show/books/kept" }]);
    expect(jsonLines(await run(`show ${entry.path} --json`))).toMatchObject([{ entry, contents }]);
  });

  test("finds a resource that went with an ancestor", async () => {
    const { stdout } = await run("show publishers/show/books/kept");
    expect(stdout).toMatch(/^publishers\/show\/books\/kept went with publishers\/show\n/);
    expect(stdout).toContain("kept/editions/one");
  });

  test("suggests the command that restores a blocked child with its parent", async () => {
    const { stdout } = await run("show publishers/show/books/early");
    expect((await run(`${suggested(stdout)} --yes`)).code).toBe(0);
    expect(await scene.trashed("publishers/show")).toEqual([]);
  });
});

describe("a change", () => {
  test.each(["restore", "erase", "extend --for 60d"])("%s waits for consent", async (verb) => {
    const path = `publishers/${verb.split(" ")[0]}-asks`;
    await scene.lose(path);
    const args = `${verb} --under ${path}`;
    const listed = () => run(`list --json --under ${path}`).then(({ stdout }) => stdout);
    const before = await listed();
    async function interrupt(host) {
      const wasHeard = host.emit("SIGINT");
      return wasHeard ? "" : "y\n";
    }
    const refusals = [
      await run(args),
      await run(args, typing("\n")),
      await run(args, { columns: 100, reply: interrupt }),
      await run(`${args} --dry-run --yes`),
    ];
    expect(refusals.map(({ code }) => code)).toEqual([1, 1, 130, 0]);
    for (const { screen } of refusals) expect(screen).toMatch(/Will .*nothing was changed/is);
    expect(await listed()).toBe(before);
    expect((await run(args, typing("y\n"))).code).toBe(0);
    expect(await listed()).not.toBe(before);
  });

  test("that matches nothing still gives a program its answer", async () => {
    const ended = await run("erase --under publishers/none --json");
    expect([ended.code, ended.stderr]).toEqual([0, expect.stringContaining("Nothing matches")]);
    expect(jsonLines(ended)).toMatchObject([{ changed: false, result: { erased_count: 0 } }]);
  });

  test("leaves alone what is deleted while it asks", async () => {
    await scene.create("publishers/pin");
    await scene.lose("publishers/pin/books/shown");
    const reply = () => scene.lose("publishers/pin/books/later").then(() => "y\n");
    await run("erase --under publishers/pin", { columns: 100, reply });
    expect(await scene.trashed("publishers/pin/")).toEqual(["publishers/pin/books/later"]);
  });

  test("does so too when what it shows is stamped in the future", async () => {
    const jumped = await servedForTest();
    const there = sceneOn(jumped);
    jumped.advanceClock(60 * DAY);
    await there.lose("publishers/shown");
    jumped.advanceClock(-60 * DAY);
    const reply = () => there.lose("publishers/later").then(() => "y\n");
    const { screen } = await trash(jumped.httpUrl, "restore --all", { columns: 100, reply });
    expect(screen).toMatch(/Will restore 1 deletion.*Restored 1 deletion/s);
    expect(await there.trashed("publishers/")).toEqual(["publishers/later"]);
  });

  test("a conflict exits with 2, and the suggested command settles it", async () => {
    await scene.lose("publishers/taken", "publishers/taken/books/a");
    await scene.lose("publishers/free");
    await scene.create("publishers/taken");
    const { code, stdout } = await run(
      "restore --under publishers/taken --under publishers/free -y",
    );
    expect(code).toBe(2);
    expect(stdout).toContain("Restored 1 deletion.\n2 stayed in the trash (1 conflict, 1 blocked)");
    expect(jsonLines(await run(`${suggested(stdout)} --yes --json`))).toMatchObject([
      { changed: true, result: { restored_count: 2, renamed_count: 1 } },
    ]);
    await scene.get("publishers/taken-restored/books/a");
  });

  test("its suggestion leaves out an older deletion of an ID that was just restored", async () => {
    for (const id of ["twice", "twice", "reused"]) await scene.lose(`publishers/${id}`);
    await scene.create("publishers/reused");
    const { stdout } = await run("restore --under publishers/twice --under publishers/reused -y");
    expect(stdout).toMatch(/publishers\/twice +a newer deletion/);
    expect((await run(`${suggested(stdout)} --yes`)).code).toBe(0);
    expect(await scene.trashed("publishers/twice")).toEqual(["publishers/twice"]);
    await scene.get("publishers/reused-restored");
  });

  test.each(["rename", "skip"])(
    "with %s, it prints the command for older deletions",
    async (how) => {
      const path = `publishers/thrice-${how}`;
      for (const book of ["a", "b", "c"]) await scene.lose(path, `${path}/books/${book}`);
      let ended = await run(`restore --under ${path} --on-conflict ${how} -y`);
      await scene.lose(`${path}/books/later`);
      for (const code of [2, 0]) {
        expect(ended.stdout).not.toContain("trash show");
        ended = await run(`${suggested(ended.stdout)} --yes`);
        expect(ended.code).toBe(code);
      }
      expect(await scene.trashed(path)).toEqual([`${path}/books/later`]);
      await scene.get(`${path}-restored-2/books/a`);
    },
  );

  test("that command follows a parent that was renamed", async () => {
    await scene.create("publishers/moved");
    for (const title of ["Old", "New"]) await scene.loseWith("publishers/moved/books/b", { title });
    await scene.remove("publishers/moved");
    await scene.create("publishers/moved");
    const { stdout } = await run("restore --under /publishers/moved --on-conflict rename -y");
    await run(`${suggested(stdout)} --yes`);
    const book = await scene.get("publishers/moved-restored/books/b-restored");
    expect(book.title).toBe("Old");
  });

  test("--until takes the deletion whose time the list shows", async () => {
    await scene.lose("publishers/second");
    const { stdout } = await run("list --under publishers/second");
    const [shown] = /\S+ \d\d:\d\d:\d\d/.exec(stdout);
    await run([
      "restore",
      "-y",
      "--under",
      "publishers/second",
      "--since",
      shown,
      "--until",
      shown,
    ]);
    expect(await scene.trashed("publishers/second")).toEqual([]);
  });

  test("--since and --for go by the database's clock", async () => {
    const ahead = await servedForTest();
    await sceneOn(ahead).lose("publishers/old");
    ahead.advanceClock(10 * DAY);
    await sceneOn(ahead).lose("publishers/new");
    await trash(ahead.httpUrl, "extend --since 1h --for 40d --yes");
    const days = jsonLines(await trash(ahead.httpUrl, "list --json")).map(({ expire_time }) =>
      Math.round((Date.parse(expire_time) - Date.now()) / DAY),
    );
    expect(days).toEqual([50, 30]);
  });
});

test.each([
  "deleter == cleanup",
  "deleter == ops-bot",
  "original_path.startsWith(publishers/acme)",
  "delete_time > timestamp(2030-01-31T14:02:00Z)",
])("%s, which has lost its double quotes, gets single ones suggested", async (filter) => {
  const { code, stderr } = await run(["list", "--filter", filter]);
  expect(code).toBe(1);
  const [, example] = /single quotes inside them: --filter "(.*)"/.exec(stderr);
  expect((await run(["list", "--filter", example])).code).toBe(0);
});

test.each([
  ["erase --yes", "Say what to erase"],
  ["erase --yes --under ", "--under is empty"],
  ["erase --yes --all --filter true)||(true", "position 5"],
  ["list --filter deleter==cleanup", "such as 'single quotes'"],
  ["restore --since yesterday", '--since "yesterday" is not a time'],
  ["restore --since 1h --until 2h", "which is before --since"],
  ["restore --type novel", "The trash holds: publisher, "],
  ["restore --under acme", "A path looks like one of: publishers/ID, "],
  ["restore publishers/acme", "put --under before its path"],
  ["extend --all --for soon", "must be a duration"],
  ["show publishers/never/books/b", "is not in the trash"],
  ["show trash/abc", "is not in the trash"],
  ["show publishers", "is a collection"],
])("%s is refused", async (args, why) => {
  expect(await run(args)).toMatchObject({
    code: 1,
    stdout: "",
    stderr: expect.stringContaining(why),
  });
});
