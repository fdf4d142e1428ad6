/** Runs `export` and `import` in this process, on the database of a test server. */

import { Readable, Writable } from "node:stream";
import { openApi } from "../../../src/protos/open.js";
import { runExport, runImport } from "../../../src/server/command/transfer.js";
import { resolveSettings } from "../../../src/server/settings.js";
import { bookstore } from "../../support/server.js";

async function run(definition, { mongodbUri }, command, stdin = Readable.from([])) {
  const seen = { stdout: "", stderr: "" };
  const output = (name) =>
    new Writable({
      write(chunk, _, done) {
        seen[name] += chunk;
        done();
      },
    });
  const host = { stdin, stdout: output("stdout"), stderr: output("stderr"), env: {} };
  const { api } = await openApi(definition);
  const code = await command({
    uri: mongodbUri,
    api,
    definition,
    settings: resolveSettings({}),
    host,
  });
  return { code, ...seen };
}

export const transfersOf = (definition = bookstore) => ({
  exported: (server, options = {}) => run(definition, server, (on) => runExport(on, options)),
  /** `file` is text, bytes, or the objects of its lines. */
  imported(server, file, isDry = false) {
    const text = Array.isArray(file) ? file.map((line) => JSON.stringify(line)).join("\n") : file;
    return run(
      definition,
      server,
      (on) => runImport(on, "-", isDry),
      Readable.from([Buffer.from(text)]),
    );
  },
});

export const linesOf = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** The lines between the opening and the end, in one order. */
export const contentOf = (exported) =>
  linesOf(exported)
    .slice(1, -1)
    .sort((a, b) => (a.path < b.path ? -1 : 1));
