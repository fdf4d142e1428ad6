/** Reading a team's folders as they are: with links, and in the encodings that editors write. */

import { readdirSync, readFileSync, realpathSync, type Stats, statSync } from "node:fs";
import { dirname, isAbsolute, join, relative, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import { messageOf } from "../aep/api-error.js";

export const PROTO_SUFFIX = /\.proto$/i;

/** Such as `permission denied`: without the call and the path that Node's message has. */
export function causeOf(error: unknown): string {
  const errno = error instanceof Error && "errno" in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}

export function reading<T>(path: string, read: (path: string) => T): T {
  try {
    return read(path);
  } catch (error) {
    throw new Error(`Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** Undefined also for a link that leads nowhere, or to itself. */
function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;

export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;

export const realPathOf = (path: string): string => reading(path, (one) => realpathSync(one));

/** UTF-8 or UTF-16. With no byte-order mark, a zero in the first character tells which. */
export function readText(path: string): string {
  const bytes = reading(path, (one) => readFileSync(one));
  const [first, second] = bytes;
  if (first === 0xfe || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder(first === 0xff || second === 0 ? "utf-16le" : "utf-8").decode(bytes);
}

/** A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

/** The nearest first. */
export function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

export const isPassedOver = (name: string): boolean =>
  name.startsWith(".") || name === "node_modules";

/** The protos below a folder, but for those in a folder that `enters` declines. */
export function protosIn(
  folder: string,
  enters: (folder: string) => boolean,
  trail = [realPathOf(folder)],
): string[] {
  return reading(folder, (one) => readdirSync(one))
    .sort()
    .filter((name) => !isPassedOver(name))
    .map((name) => join(folder, name))
    .flatMap((path) => {
      if (!isFolder(path)) return PROTO_SUFFIX.test(path) ? [path] : [];
      const real = realPathOf(path);
      const leadsBack = trail.some((passed) => isWithin(real, passed));
      return leadsBack || !enters(path) ? [] : protosIn(path, enters, [...trail, real]);
    });
}
