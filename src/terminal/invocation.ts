/** What a recovery command is given, and how it ends. */

import type { EventEmitter } from "node:events";
import type { Readable, Writable } from "node:stream";

export type TrashVerb = "list" | "show" | "find" | "restore" | "extend" | "erase";
export type Verb = TrashVerb | "history" | "undo";

/** The flags that pick deletions or changes. */
export interface WhichFlags {
  paths?: string[];
  since?: string;
  until?: string;
  by?: string[];
  type?: string[];
  under?: string[];
  filter?: string[];
  kind?: string[];
  field?: string[];
  operation?: string[];
  all?: boolean;
}

export interface Flags extends WhichFlags {
  server: string;
  /** If so, the commands that the output suggests need it too. */
  isServerTyped: boolean;
  json?: boolean;
  limit?: number;
  dryRun?: boolean;
  yes?: boolean;
  onConflict?: "skip" | "swap" | "rename" | "overwrite";
  for?: string;
}

export interface Invocation {
  /** The program's name, such as `bookstore`. */
  name: string;
  tokenVariable: string;
  verb: Verb;
  flags: Flags;
}

export type Output = Writable & { isTTY?: boolean; columns?: number };

/** As much of `process` as the commands use. */
export interface Host extends Pick<EventEmitter, "on" | "off"> {
  stdin: Readable & { isTTY?: boolean };
  stdout: Output;
  stderr: Output;
  env: NodeJS.ProcessEnv;
  exitCode?: NodeJS.Process["exitCode"];
}

export const EXIT = { done: 0, failed: 1, somethingLeft: 2, interrupted: 130 } as const;

/** An error in words for the person who ran the command. */
export class Failure extends Error {
  constructor(
    message: string | undefined,
    /** A command that the message leads up to. */
    readonly remedy?: string[],
  ) {
    super(message);
  }
}
