import { readFile } from "node:fs/promises";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import manifest from "../../package.json";
import { connectBookstore } from "../../src/exports/client.js";
import { serveInProcess } from "../support/cli.js";
import { newDatabaseUri } from "../support/databases.js";
import { codeBlocks } from "../support/docs.js";
import { deadLinksIn } from "../support/links.js";
import { GIT_URL, SLOW, useNode, useTarball } from "./downloads.js";
import { emptyProject } from "./project.js";

const RUNNING = Number.parseInt(process.versions.node, 10);
const NODES = [{ major: RUNNING, node: process.execPath }];
if (RUNNING !== 24) NODES.push({ major: 24, node: useNode(24) });

const SOURCES = { "a tarball": useTarball(), "a git URL": GIT_URL };
const INSTALLS = NODES.flatMap((one) => Object.keys(SOURCES).map((source) => ({ ...one, source })));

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

describe.each(INSTALLS)("on Node $major, installed from $source", { timeout: SLOW }, (install) => {
  const { major, node, source } = install;
  const project = emptyProject(node);
  const command = project.pathOf("node_modules/.bin/bookstore");
  beforeAll(
    () => project.run(`npm install "${SOURCES[source]}" typescript@5 @types/node@${major}`),
    SLOW,
  );

  async function serve(script, flags = [], cwd = undefined) {
    const database = ["--mongodb-uri", newDatabaseUri()];
    const server = await serveInProcess([...flags, ...database], { node, script, cwd });
    onTestFinished(() => server.stop());
    return server;
  }

  test("commands and servers run on that Node", async () => {
    expect(await project.run('npx --call "node --version"')).toMatch(new RegExp(`^v${major}\\.`));
    const metrics = await fetch(`${(await serve(command)).httpUrl}/metrics`);
    expect(await metrics.text()).toContain(`nodejs_version_info{version="v${major}.`);
  });

  test("the command has its version and its help", async () => {
    expect(await project.run("npx --no-install bookstore --version")).toBe(`${manifest.version}\n`);
    expect(await project.run("npx --no-install bookstore --help")).toMatch(/serve.*check/s);
  });

  test("its manual has no dead link", () => {
    expect(deadLinksIn(project.pathOf("node_modules/aep-bookstore"))).toEqual([]);
  });

  test("its example loads from where it is installed", async () => {
    const example = "node_modules/aep-bookstore/examples/projects";
    await project.run(`npx --no-install bookstore derive --proto ${example} --out example`);
    const derived = project.pathOf("example/example/projects/v1/derived_recovery.proto");
    expect(await readFile(derived, "utf8")).toContain("message DeletedTask {");
  });

  test("it asks for just the grpc-js whose internals the tests have met", async () => {
    const read = async (file) => JSON.parse(await readFile(file, "utf8"));
    const installed = await read(project.pathOf("node_modules/aep-bookstore/package.json"));
    const tested = await read("node_modules/@grpc/grpc-js/package.json");
    expect(installed.dependencies["@grpc/grpc-js"]).toBe(tested.version);
  });

  test("the command serves a delete and an undelete over gRPC and REST", async () => {
    const server = await serve(command);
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
    const [program] = codeBlocks("docs/build/clients.md", "ts");
    project.write("program.mts", program);
    await project.run(
      "npx --no-install tsc --strict --module nodenext --target es2022 program.mts",
    );
    const promised = [...program.matchAll(/console\.log.*\/\/ (.*)/g)].map((match) => match[1]);
    expect((await project.run("node program.mjs")).trim().split("\n")).toEqual(promised);
  });

  describe.runIf(source === "a tarball")("the manual's own API", () => {
    const page = "docs/build/proto.md";
    const [proto] = codeBlocks(page, "proto");
    const [start, derive] = codeBlocks(page, "sh").map((block) => block.trim());
    const codePage = "docs/build/code.md";
    const generate = codeBlocks(codePage, "sh")[0].trim();

    /** Runs the manual's calls, and expects the answers that it shows. */
    async function replayConsole({ httpUrl }) {
      for (const step of codeBlocks(page, "console")[0].split(/^\$ /m).slice(1)) {
        const [call, ...answer] = step.trim().split("\n");
        expect(await project.run(call.replace("localhost:8080", httpUrl))).toBe(answer.join());
      }
    }

    test("is served by one command", async () => {
      expect(proto.trim().split("\n").length).toBeLessThanOrEqual(60);
      project.write("library.proto", proto);
      const flags = start.replace("npx bookstore serve ", "").split(" ");
      const server = await serve(command, flags, project.folder);
      await replayConsole(server);
      await fetch(`${server.httpUrl}/v1/shelves/a`, { method: "DELETE" });
      const { results } = await (await fetch(`${server.httpUrl}/trash`)).json();
      expect(results).toMatchObject([
        { original_path: "shelves/a", resource: { theme: "Poetry" } },
      ]);
      expect(await (await fetch(`${server.httpUrl}/console`)).text()).toContain("<script");
    });

    test("takes code of its own", async () => {
      const [program] = codeBlocks(codePage, "js");
      const rpc = /rpc .*\)/.exec(program)[0];
      const route = 'option (google.api.http) = {post: "/v1/{path=shelves/*}:clear"};';
      project.write(
        "own/library.proto",
        proto.replace("service Library {", `$& ${rpc} {${route}}`),
      );
      project.write("own/server.mjs", program);
      const server = await serve(project.pathOf("own/server.mjs"));
      await replayConsole(server);
      const clear = async () =>
        (await fetch(`${server.httpUrl}/v1/shelves/a:clear`, { method: "POST" })).json();
      expect(await clear()).toEqual({ path: "shelves/a", theme: "" });
      const add = async () =>
        (await fetch(`${server.httpUrl}/v1/shelves`, { method: "POST" })).json();
      expect(await add()).toMatchObject({ theme: "" });
      expect(await add()).toMatchObject({ status: 400, detail: "No room." });
    });

    test("works from generated stubs", async () => {
      project.write("library.proto", proto);
      project.write("server.ts", codeBlocks(codePage, "ts")[0]);
      for (const line of [derive, ...generate.split("\n")]) await project.run(line);
      await project.run("npx buf lint served");
      await replayConsole(await serve(project.pathOf("server.ts")));
    });
  });

  test.runIf(source === "a tarball")(
    "the REST client bundles for a browser on its own",
    async () => {
      project.write("page.js", 'export * from "aep-bookstore/rest";');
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
