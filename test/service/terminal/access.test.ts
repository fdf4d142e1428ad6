import stringWidth from "string-width";
import { describe, expect, test } from "vitest";
import { bearer, newIssuer, tenantsOf } from "../../support/issuer.js";
import { sceneOn } from "../../support/scene.js";
import { servedForFile, servedForTest } from "../../support/served.js";
import { projects } from "../../support/server.js";
import { jsonLines, trash } from "./host.js";

const issuer = await newIssuer();

test("a tenant's commands keep to its own trash, and say whose it is", async () => {
  const server = await servedForTest({ ...issuer.settings, tenant: "publishers/{org}" });
  const tenants = tenantsOf(issuer);
  const operator = sceneOn(server, await tenants.operator());
  for (const root of ["publishers/own", "publishers/other"]) {
    await operator.create(root);
    await operator.lose(`${root}/books/emma`);
  }
  const env = { BOOKSTORE_TOKEN: (await tenants.of("own")).headers.authorization.slice(7) };
  const run = (args) => trash(server.httpUrl, args, { env });
  const { screen } = await run("list");
  expect(screen).toMatch(/Tenant:? +publishers\/own/);
  expect(screen).not.toContain("other");
  expect((await run("show publishers/other/books/emma")).code).toBe(1);
  expect((await run("erase --all --yes")).code).toBe(0);
  expect(await operator.trashed()).toEqual(["publishers/other/books/emma"]);
});

describe("under access control", async () => {
  const guarded = await servedForFile(issuer.settings);
  const tokenOf = async (...args) => (await issuer.as(...args)).headers.authorization.slice(7);
  const as = (token, args, options = {}) =>
    trash(guarded.httpUrl, args, { ...options, env: { BOOKSTORE_TOKEN: token, ...options.env } });

  test("each refusal names the variable, and never the token", async () => {
    const restorer = await tokenOf("ops", ["restore"]);
    for (const [token, why] of [
      ["", "asks for a token. Put yours in BOOKSTORE_TOKEN"],
      ["sesame", "refused the token in BOOKSTORE_TOKEN"],
      ["sesame\nsesame", "BOOKSTORE_TOKEN must hold one token"],
      [`${restorer}\n`, "needs the scope bookstore.purge, which the token in BOOKSTORE_TOKEN"],
    ]) {
      const { code, stderr } = await as(token, "erase --all --yes");
      expect([code, stderr]).toEqual([1, expect.stringContaining(why)]);
      expect(stderr).not.toContain("sesame");
    }
  });

  test("users' text stays text, and within the terminal's width", async () => {
    const odd = '書店 "a"\x1b[2J\u009b\u202e\r\n😀';
    const theirs = sceneOn(guarded, await issuer.as(odd));
    await theirs.create("publishers/odd", { description: odd.repeat(9) });
    await theirs.remove("publishers/odd");
    const token = await tokenOf("ops");
    for (const columns of [20, 60, 200]) {
      for (const args of [["list", "--by", odd], "show publishers/odd", "erase --all --dry-run"]) {
        const { screen } = await as(token, args, { columns });
        expect(screen).toContain("書店");
        expect(screen).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
        const lines = screen.split("\n").filter((line) => !line.includes("bookstore trash"));
        expect(lines.filter((line) => stringWidth(line) > columns)).toEqual([]);
      }
    }
    const json = await as(token, "list --json");
    expect(json.stdout).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    expect(jsonLines(json)).toMatchObject([{ deleter: odd }]);

    const env = { NO_COLOR: "" };
    expect((await as(token, "list", { columns: 200, env })).stdout).toContain("\x1b[2m");
    expect((await as(token, "list", { env })).screen).not.toContain("\x1b");
  });
});

test("another API gets the commands, with its own types and variable", async () => {
  const other = await servedForTest(issuer.settings, projects);
  const token = await issuer.sign({ scope: "projects.write projects.restore" });
  const theirs = sceneOn(other, bearer(token));
  await theirs.create("projects/a", { display_name: "A" });
  await theirs.remove("projects/a");
  const options = { name: "projects", env: { PROJECTS_TOKEN: token } };
  const { stdout } = await trash(other.httpUrl, "restore --type project --yes", options);
  expect(stdout).toBe("Restored 1 deletion.\n");
});
