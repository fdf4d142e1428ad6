/** examples/projects, as a team would take it: copied to an empty folder beside the tarball. */

import { cp, readFile } from "node:fs/promises";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { serveInProcess } from "../support/cli.js";
import { newDatabaseUri } from "../support/databases.js";
import { codeBlocks } from "../support/docs.js";
import { SLOW, useTarball } from "./downloads.js";
import { emptyProject } from "./project.js";

const tarball = useTarball();

describe("the example", { timeout: SLOW }, () => {
  const project = emptyProject();
  const [install, generate, typecheck, runTests] = codeBlocks(
    "examples/projects/README.md",
    "sh",
  )[0].split("\n");

  beforeAll(async () => {
    await cp("examples/projects", project.folder, { recursive: true });
    await project.run(install.replace(/\S+$/, tarball));
    await project.run(generate);
  }, SLOW);

  test("type-checks, and passes its tests", async () => {
    await project.run(typecheck);

    expect(await project.run(runTests)).toMatch(/pass [1-9]\d*\n. fail 0\n/);
  });

  test("serves, with its own methods", async () => {
    const options = { script: project.pathOf("server.ts"), cwd: project.folder };
    const { httpUrl, stop } = await serveInProcess(["--mongodb-uri", newDatabaseUri()], options);
    onTestFinished(() => stop());
    await fetch(`${httpUrl}/projects?id=a`, { method: "POST", body: '{"display_name": "A"}' });

    const counts = await (await fetch(`${httpUrl}/projects/a/tasks:count`)).json();
    expect(counts).toEqual({ open_count: 0, done_count: 0 });
  });

  test("fails tsc for each misspelling", async () => {
    const slips = {
      method: ["CountTasks:", "CountTask:"],
      resource: ["member: {", "membr: {"],
      rule: ["beforeWrite({ kind, before, tx })", "beforeWrit({ kind, before, tx }: never)"],
      field: ["after.creator", "after.creater"],
      request: ["request.parent", "request.parnt"],
      response: ["openCount:", "openCont:"],
      value: ["{ cost:", "{ cots:"],
      write: ['scope: "write"', 'scope: "read"'],
    };
    const source = await readFile(project.pathOf("api.ts"), "utf8");
    for (const [name, [right, wrong]] of Object.entries(slips)) {
      expect(source).toContain(right);
      project.write(`slip-${name}.ts`, source.replace(right, wrong));
    }

    const { message } = await project.run(typecheck).catch((error) => error);
    const failing = new Set(message.match(/(?<=^slip-)\w+/gm));
    expect(failing).toEqual(new Set(Object.keys(slips)));
  });
});
