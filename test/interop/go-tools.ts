/**
 * Builds the Go programs at the versions in a module's `go.mod`, in a temporary copy of it.
 */

import { execFile } from "node:child_process";
import { cp } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { folderForFile } from "../support/folders.js";

export const run = promisify(execFile);

/** With an empty cache, Go downloads and compiles gRPC first. */
export const BUILD_TIMEOUT_MS = 15 * 60_000;

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export async function goWorkspace(module: "gateway" | "mongo-tools" = "gateway") {
  const folder = folderForFile();
  await cp(join(ROOT, "test/interop", module), folder, { recursive: true });
  const bin = join(folder, "bin");
  const PATH = [bin, join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH };
  return {
    folder,
    program: (name: string) => join(bin, name),
    build: (...packages: string[]) =>
      run("go", ["build", "-o", `${bin}/`, ...packages], { cwd: folder, env }),
    /** For a package that is called `main`, and so gives its program no name. */
    buildAs: (name: string, source: string) =>
      run("go", ["build", "-o", join(bin, name), source], { cwd: folder, env }),
    /** Runs a script in the workspace, with the built programs on PATH. */
    shell: (script: string, variables = {}) =>
      run("bash", ["-euc", script], { cwd: folder, env: { ...env, ...variables } }),
    generate() {
      const where = ["--template", join(folder, "buf.gen.yaml"), "--output", folder];
      return run("buf", ["generate", "proto", ...where], { cwd: ROOT, env });
    },
  };
}
