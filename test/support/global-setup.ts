/** What is made once for a suite, and reaches its tests through `inject`. */

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { TestProject } from "vitest/node";
import { startEmbedded } from "../../src/embedded/index.js";
import { openApi } from "../../src/protos/open.js";
import { compileCli } from "./compile-cli.js";
import { MONGOD } from "./mongod.js";

declare module "vitest" {
  export interface ProvidedContext {
    /** The one real MongoDB that the tests share. */
    mongodbUri: string;
    /** The descriptors of examples/projects, in base64. */
    projects: string;
    /** The path of the compiled `bookstore` command. */
    cli: string;
  }
}

const remove = (folder: string) => rmSync(folder, { recursive: true, force: true });

async function provideCompiled(project: TestProject) {
  const folder = mkdtempSync(resolve("node_modules/.bookstore-cli-"));
  // Ctrl-C runs no teardown.
  process.once("exit", () => remove(folder));
  async function compile() {
    const { source } = await openApi({ proto: "examples/projects" });
    project.provide("projects", Buffer.from(source.descriptors).toString("base64"));
    project.provide("cli", await compileCli(folder));
  }
  project.onTestsRerun(compile);
  await compile();
}

async function provideDatabase(project: TestProject) {
  const dataDir = mkdtempSync(join(tmpdir(), "bookstore-tests-"));
  try {
    const database = await startEmbedded({
      ...MONGOD,
      dataDir,
      // Every test is held to the longest pipeline that Atlas Free and Flex allow.
      parameters: {
        ttlMonitorSleepSecs: 1,
        enableTestCommands: 1,
        internalPipelineLengthLimit: 50,
      },
      report: (line) => console.error(line),
    });
    project.provide("mongodbUri", database.uri);
    return () => database.stop().finally(() => remove(dataDir));
  } catch (error) {
    remove(dataDir);
    throw error;
  }
}

export default async function setup(project: TestProject) {
  await provideCompiled(project);
  return provideDatabase(project);
}
