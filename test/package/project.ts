/** An empty folder in which a user installs the package and runs commands. */

import { exec } from "node:child_process";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { promisify } from "node:util";

// Without what `npm run` adds, a tool that the project lacks cannot be found in this repository.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
  ),
);
env.PATH = env.PATH.split(":")
  .filter((folder) => !folder.includes("node_modules"))
  .join(":");

export async function emptyProject() {
  const folder = await mkdtemp(join(tmpdir(), "bookstore-user-"));
  const project = {
    folder,
    run: (command, cwd = folder) =>
      promisify(exec)(command, { cwd, env }).then(
        ({ stdout }) => stdout,
        (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
      ),
    async write(file, text) {
      await mkdir(dirname(join(folder, file)), { recursive: true });
      await writeFile(join(folder, file), text);
    },
    remove: () => rm(folder, { recursive: true, force: true }),
  };
  await project.write("package.json", "{}");
  return project;
}
