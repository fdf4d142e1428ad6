/** An empty folder in which a user installs the package and runs commands. */

import { exec } from "node:child_process";
import { delimiter, dirname, join } from "node:path";
import { promisify } from "node:util";
import { folderForFile, writeFiles } from "../support/folders.js";

// Without what `npm run` adds, a tool that the project lacks cannot be found in this repository.
const variables = Object.entries(process.env).filter(
  ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name),
);
const searched = process.env.PATH.split(delimiter).filter((one) => !one.includes("node_modules"));

/** Its commands, npm among them, run on `node`. It lasts as long as the file or `describe`. */
export function emptyProject(node = process.execPath) {
  const folder = writeFiles(folderForFile(), { "package.json": "{}" });
  const PATH = [dirname(node), ...searched].join(delimiter);
  const env = { ...Object.fromEntries(variables), PATH };
  return {
    folder,
    pathOf: (name) => join(folder, name),
    write: (name, text) => writeFiles(folder, { [name]: text }),
    run: (command) =>
      promisify(exec)(command, { cwd: folder, env }).then(
        ({ stdout }) => stdout,
        (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`)),
      ),
  };
}
