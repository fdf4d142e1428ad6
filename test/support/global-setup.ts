/** What is made once for a whole run, and reaches the tests through `inject`. */

import { mkdtemp, rm } from "node:fs/promises";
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

const remove = (folder: string) => rm(folder, { recursive: true, force: true });

/** Runs for each suite that needs it, and the first does the work for all. */
export default async function setup({ vitest }: TestProject) {
  const root = vitest.getRootProject();
  if (root.getProvidedContext().mongodbUri) return;

  const dataDir = await mkdtemp(join(tmpdir(), "bookstore-tests-"));
  const compiled = await mkdtemp(resolve("node_modules/.bookstore-cli-"));
  const removeFolders = () => Promise.all([dataDir, compiled].map(remove));
  async function compile() {
    const { source } = await openApi({ proto: "examples/projects" });
    root.provide("projects", Buffer.from(source.descriptors).toString("base64"));
    root.provide("cli", await compileCli(compiled));
  }
  try {
    await compile();
    vitest.onTestsRerun(compile);
    const database = await startEmbedded({
      ...MONGOD,
      dataDir,
      parameters: { ttlMonitorSleepSecs: 1, enableTestCommands: 1 },
      report: (line) => console.error(line),
    });
    root.provide("mongodbUri", database.uri);
    return () => database.stop().finally(removeFolders);
  } catch (error) {
    await removeFolders();
    throw error;
  }
}
