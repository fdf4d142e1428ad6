/** All that a program can rely on in a checkout, beside its protos: a line for each thing. */

import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { formatRoute } from "../../src/model/routes.js";
import { readSource } from "./source.js";

export const importFrom = (checkout: string, file: string) =>
  import(pathToFileURL(join(checkout, file)).href);

export const manifestOf = (checkout: string) =>
  JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));

/** A line starts with its kind: route, flag, variable, export or reason. */
export async function surfaceOf(checkout: string) {
  const { bin, exports } = manifestOf(checkout);
  const lines = [
    ...(await routes(checkout)),
    ...(await commandLine(checkout)),
    ...Object.keys(bin).map((name) => `export the command ${name}`),
    ...Object.keys(exports).map((entry) => `export ${entry}`),
    ...readSource(checkout, exports),
  ];
  return [...new Set(lines)].sort();
}

/** `buf breaking` does not look at `google.api.http`. */
async function routes(checkout: string) {
  const { bookstore } = await importFrom(checkout, "src/bookstore/definition.ts");
  const { loadApi } = await importFrom(checkout, "src/model/api.ts");
  return loadApi(bookstore).methods.flatMap(({ name, routes }) =>
    routes.map((route) => {
      const body = route.body ? `, takes ${route.body.name ?? "*"}` : "";
      const answer = route.responseBody ? `, gives ${route.responseBody.name}` : "";
      return `route ${formatRoute(route)} calls ${name}${body}${answer}`;
    }),
  );
}

/** The settings of a command, and of every command that its help lists. */
async function commandLine(checkout: string, words: string[] = []): Promise<string[]> {
  const args = ["--import", "tsx", "src/bookstore/cli.ts", ...words, "--help"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: checkout });
  const listed = /^Commands:\n((?: .*\n)+)/m.exec(stdout)?.[1] ?? "";
  const names = [...listed.matchAll(/^ {2}(?!help\b)(\w+)/gm)].map(([, name]) => name);
  const below = await Promise.all(names.map((name) => commandLine(checkout, [...words, name])));
  return [...settings(stdout, words.join(" ") || "bookstore"), ...below.flat()];
}

/** Each flag, with its default, its choices and its variable. */
function settings(text: string, command: string) {
  const options = text.replace(/\n {8,}/g, " ").matchAll(/^ +(?:-\w, )?(--[\w-]+)(.*)$/gm);
  return [...options].flatMap(([, flag, help]) => {
    const setting = `${command} ${flag}`;
    const all = (pattern: RegExp) => [...help.matchAll(pattern)].map(([, found]) => found);
    return [
      `flag ${setting}`,
      ...all(/default: ("[^"]*"|\d+|true|false)/g).map((one) => `flag ${setting} is ${one}`),
      ...all(/choices: ((?:"\w+"(?:, )?)+)/g)
        .flatMap((choices) => choices.match(/"\w+"/g))
        .map((choice) => `flag ${setting} takes ${choice}`),
      ...all(/env: (\w+)/g).map((variable) => `variable ${variable} sets ${setting}`),
    ];
  });
}
