import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";
import { mongodSources, startEmbedded } from "../../src/embedded/index.js";
import { openApi } from "../../src/protos/open.js";

declare module "vitest" {
  export interface ProvidedContext {
    mongodbUri: string;
    projects: string;
  }
}

/** Starts the one real MongoDB that a project's tests share, through `inject("mongodbUri")`. */
export default async function setup(project: TestProject): Promise<() => Promise<void>> {
  const wanted = process.env.BOOKSTORE_MONGOD_SOURCE || "auto";
  const source = mongodSources.find((name) => name === wanted);
  if (!source)
    throw new Error(`Set BOOKSTORE_MONGOD_SOURCE to one of ${mongodSources.join(", ")}.`);

  const { source: projects } = await openApi({ proto: "examples/projects" });
  project.provide("projects", Buffer.from(projects.descriptors).toString("base64"));

  const dataDir = await mkdtemp(join(tmpdir(), "bookstore-tests-"));
  const removeData = () => rm(dataDir, { recursive: true, force: true });
  try {
    const database = await startEmbedded({
      dataDir,
      source,
      mongod: process.env.BOOKSTORE_MONGOD,
      parameters: { ttlMonitorSleepSecs: 1, enableTestCommands: 1 },
      report: (line) => console.error(line),
    });
    project.provide("mongodbUri", database.uri);
    return () => database.stop().finally(removeData);
  } catch (error) {
    await removeData();
    throw error;
  }
}
