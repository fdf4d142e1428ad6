/** What a user would fetch: the package in each of its forms, and a Node to run it on. */

import { cp } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { beforeAll } from "vitest";
import manifest from "../../package.json";
import { emptyProject } from "./project.js";

export const SLOW = 600_000;

/** Returns where the tarball will be once the tests start. */
export function useTarball() {
  const clone = emptyProject();
  beforeAll(async () => {
    // The work tree as a fresh clone would have it, with nothing installed or built.
    const filter = (path) => !["node_modules", "dist", ".git"].includes(path);
    await cp(".", clone.folder, { recursive: true, filter });
    await clone.run("npm pack");
  }, SLOW);
  return clone.pathOf(`${manifest.name}-${manifest.version}.tgz`);
}

/** This installs the last commit, not the work tree. */
export const GIT_URL = `git+${pathToFileURL(process.cwd())}`;

/**
 * Returns where the latest Node of this major version will be once the tests start. As a
 * dependency it would be part of every install, and would be the `node` of every npm script.
 */
export function useNode(major: number) {
  const project = emptyProject();
  // The package's install script is what fetches the binary for this platform.
  project.write("package.json", JSON.stringify({ allowScripts: { node: true } }));
  beforeAll(() => project.run(`npm install node@${major}`), SLOW);
  return project.pathOf("node_modules/node/bin/node");
}
