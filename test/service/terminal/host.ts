/** Runs the recovery commands in this process, on streams that may pose as a terminal. */

import { EventEmitter } from "node:events";
import { PassThrough, Writable } from "node:stream";
import { Command } from "commander";
import { addRecoveryCommands } from "../../../src/terminal/flags.js";

/** With `columns` it is a terminal, and `reply` gives what is typed at a question. */
export function startTrash(url, args, { columns, reply, env, name = "bookstore", stdout } = {}) {
  const isTTY = columns !== undefined;
  const seen = { stdout: "", stderr: "", screen: "" };
  const stdin = Object.assign(new PassThrough(), { isTTY });
  function type(text) {
    seen.screen += text;
    stdin.write(text);
  }
  function output(stream) {
    function write(chunk, _, done) {
      seen[stream] += chunk;
      seen.screen += chunk;
      if (String(chunk).includes("[y/N]")) reply(host).then(type);
      done();
    }
    return Object.assign(new Writable({ write }), { isTTY, columns });
  }
  const host = Object.assign(new EventEmitter(), {
    stdin,
    stdout: stdout ?? output("stdout"),
    stderr: output("stderr"),
    env: { NO_COLOR: "1", ...env },
  });
  const program = new Command(name).exitOverride();
  addRecoveryCommands(program, host);
  const words = typeof args === "string" ? args.split(" ") : args;
  const ended = program
    .parseAsync(
      [...(/^(history|undo)$/.test(words[0]) ? [] : ["trash"]), ...words, "--server", url],
      { from: "user" },
    )
    .then(() => ({ code: host.exitCode, ...seen, screen: withoutRedraws(seen.screen) }));
  return { host, seen, ended };
}

export const trash = (url, args, options = {}) => startTrash(url, args, options).ended;

const withoutRedraws = (text) =>
  text
    .split("\n")
    .map((line) => line.split("\r\x1b[K").at(-1))
    .join("\n");

/** The arguments of the last command that the output suggests, without its `--server`. */
export const suggested = (output) =>
  [...output.matchAll(/^ {2}bookstore (?:trash )?(.*) --server \S+$/gm)].at(-1)[1];

export const jsonLines = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
