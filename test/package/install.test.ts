import { cp, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json";
import { connectBookstore } from "../../src/exports/client.js";
import { serveInProcess } from "../support/cli.js";
import { newDatabaseUri } from "../support/databases.js";
import { codeBlocks } from "../support/docs.js";
import { emptyProject } from "./project.js";

const SLOW = 600_000;

const sources = {
  async "a tarball"({ run, folder }) {
    // The work tree as a fresh clone would have it, with nothing installed or built.
    const clone = await mkdtemp(join(tmpdir(), "bookstore-clone-"));
    const filter = (path) => !["node_modules", "dist", ".git"].includes(path);
    await cp(".", clone, { recursive: true, filter });
    await run(`npm pack --pack-destination "${folder}"`, clone).finally(() =>
      rm(clone, { recursive: true }),
    );
    return `./${manifest.name}-${manifest.version}.tgz`;
  },
  // This installs the last commit, not the work tree.
  "a git URL": async () => `git+${pathToFileURL(process.cwd())}`,
};

async function serve(script, flags = [], cwd = undefined) {
  const server = await serveInProcess([...flags, "--mongodb-uri", newDatabaseUri()], {
    script,
    cwd,
  });
  onTestFinished(() => server.stop());
  return server;
}

async function roundTripOverRest(url, collection, body) {
  const statusOf = async (method, path, json) =>
    (await fetch(`${url}/${path}`, { method, body: JSON.stringify(json) })).status;
  expect([
    await statusOf("POST", `${collection}?id=one`, body),
    await statusOf("DELETE", `${collection}/one`),
    await statusOf("GET", `${collection}/one`),
    await statusOf("POST", `deleted-${collection}/one:undelete`),
  ]).toEqual([200, 204, 404, 200]);
  expect(await (await fetch(`${url}/${collection}/one`)).json()).toMatchObject(body);
}

describe.each(Object.keys(sources))("installed from %s", { timeout: SLOW }, (source) => {
  let project: Awaited<ReturnType<typeof emptyProject>>;
  beforeAll(async () => {
    project = await emptyProject();
    await project.run(
      `npm install "${await sources[source](project)}" typescript@5 @types/node@20`,
    );
  }, SLOW);
  afterAll(() => project.remove());

  test("the command has its version and its help", async () => {
    expect(await project.run("npx --no-install bookstore --version")).toBe(`${manifest.version}\n`);
    expect(await project.run("npx --no-install bookstore --help")).toMatch(/serve.*check/s);
  });

  test("it asks for just the grpc-js whose internals the tests have met", async () => {
    const read = async (file) => JSON.parse(await readFile(file, "utf8"));
    const installed = await read(join(project.folder, "node_modules/aep-bookstore/package.json"));
    const tested = await read("node_modules/@grpc/grpc-js/package.json");
    expect(installed.dependencies["@grpc/grpc-js"]).toBe(tested.version);
  });

  test("the command serves a delete and an undelete over gRPC and REST", async () => {
    const server = await serve(join(project.folder, "node_modules/.bin/bookstore"));
    await roundTripOverRest(server.httpUrl, "publishers", { description: "Acme" });
    expect((await fetch(`${server.httpUrl}/docs/swagger-ui.css`)).status).toBe(200);
    expect((await fetch(`${server.httpUrl}/console/console.js`)).status).toBe(200);

    const client = connectBookstore(server.grpcAddress);
    onTestFinished(client.close);
    const publisher = await client.createPublisher({ id: "two", publisher: {} });
    await client.deletePublisher(publisher);
    expect(await client.undeleteDeletedPublisher({ path: "deleted-publishers/two" })).toEqual({
      publisher,
    });
  });

  test("the manual's program compiles strictly and prints what it says", async () => {
    const [program] = codeBlocks("docs/package.md", "ts");
    await project.write("program.mts", program);
    await project.run(
      "npx --no-install tsc --strict --module nodenext --target es2022 program.mts",
    );
    const promised = [...program.matchAll(/console\.log.*\/\/ (.*)/g)].map((match) => match[1]);
    expect((await project.run("node program.mjs")).trim().split("\n")).toEqual(promised);
  });

  describe.runIf(source === "a tarball")("the manual's own API", () => {
    const page = "docs/adding-a-resource.md";
    const [proto] = codeBlocks(page, "proto");
    const [command, derive, generate] = codeBlocks(page, "sh").map((block) => block.trim());
    const inProject = (name) => join(project.folder, name);

    /** Runs the manual's calls, and expects the answers that it shows. */
    async function replayConsole({ httpUrl }) {
      for (const step of codeBlocks(page, "console")[0].split(/^\$ /m).slice(1)) {
        const [call, ...answer] = step.trim().split("\n");
        expect(await project.run(call.replace("localhost:8080", httpUrl))).toBe(answer.join());
      }
    }

    test("is served by one command", async () => {
      expect(proto.trim().split("\n").length).toBeLessThanOrEqual(60);
      await project.write("library.proto", proto);
      const flags = command.replace("npx bookstore serve ", "").split(" ");
      const server = await serve(inProject("node_modules/.bin/bookstore"), flags, project.folder);
      await replayConsole(server);
      await fetch(`${server.httpUrl}/v1/shelves/a`, { method: "DELETE" });
      const { results } = await (await fetch(`${server.httpUrl}/trash`)).json();
      expect(results).toMatchObject([
        { original_path: "shelves/a", resource: { theme: "Poetry" } },
      ]);
      expect(await (await fetch(`${server.httpUrl}/console`)).text()).toContain("<script");
    });

    test("takes code of its own", async () => {
      const [program] = codeBlocks(page, "js");
      const rpc = /rpc .*\)/.exec(program)[0];
      const route = 'option (google.api.http) = {post: "/v1/{path=shelves/*}:clear"};';
      await project.write(
        "own/library.proto",
        proto.replace("service Library {", `$& ${rpc} {${route}}`),
      );
      await project.write("own/server.mjs", program);
      const server = await serve(inProject("own/server.mjs"));
      await replayConsole(server);
      const clear = async () =>
        (await fetch(`${server.httpUrl}/v1/shelves/a:clear`, { method: "POST" })).json();
      expect(await clear()).toEqual({ path: "shelves/a", theme: "" });
      expect(await clear()).toMatchObject({ status: 400, detail: "It is bare." });
    });

    test("works from generated stubs", async () => {
      await project.write("library.proto", proto);
      await project.write("server.ts", codeBlocks(page, "ts")[0]);
      for (const line of [derive, ...generate.split("\n")]) await project.run(line);
      await project.run("npx buf lint served");
      await replayConsole(await serve(inProject("server.ts")));
    });
  });

  test.runIf(source === "a tarball")(
    "the REST client bundles for a browser on its own",
    async () => {
      await project.write("page.js", 'export * from "aep-bookstore/rest";');
      const { build } = await import("vite");
      const options = {
        write: false,
        lib: { entry: "page.js", formats: ["es"], fileName: "page" },
      };
      const [{ output }] = await build({
        root: project.folder,
        configFile: false,
        logLevel: "silent",
        build: options,
      });
      const modules = output[0].moduleIds.filter((id) => !/page\.js|openapi-fetch/.test(id));
      expect(modules).toEqual([expect.stringMatching(/exports\/rest\.js$/)]);
    },
  );
});
