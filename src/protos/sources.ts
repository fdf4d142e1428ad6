/** Finds the `.proto` files at a path, and the folders from which their imports start. */

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { DERIVED_FILE, isSuppliedPackage } from "../model/descriptors.js";
import { isDeriveOutput } from "./derive/buf-config.js";

export interface Sources {
  roots: string[];
  /** The files to compile, as an import would name them. */
  names: string[];
}

interface Source {
  path: string;
  packageName: string;
  imports: string[];
}

/** `path` is absolute, and is a folder or one file. */
export function findSources(path: string): Sources {
  const isFolder = statSync(path).isDirectory();
  const sources = (isFolder ? protosIn(path) : [path]).map(skim);
  // A team may name any folder above or below the one where its imports start.
  const roots = [
    ...new Set([
      ...sources.flatMap(rootsOfImports),
      ...sources.flatMap(rootOfPackage),
      isFolder ? path : dirname(path),
    ]),
  ];
  const nameOf = (source: Source): string =>
    roots
      .map((root) => relative(root, source.path))
      .find((name) => !name.startsWith("..") && !isAbsolute(name))
      ?.replaceAll(sep, "/") ?? source.path;
  const own = sources.filter(({ packageName }) => !isSuppliedPackage(packageName));
  return { roots, names: own.map(nameOf) };
}

/** What `derive` wrote earlier may be out of date, and is derived afresh. */
function protosIn(folder: string): string[] {
  return readdirSync(folder)
    .sort()
    .filter((name) => !name.startsWith(".") && name !== "node_modules")
    .map((name) => join(folder, name))
    .flatMap((path) => {
      if (path.endsWith(".proto")) return basename(path) === DERIVED_FILE ? [] : [path];
      const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
      return isFolder && !isDeriveOutput(path) ? protosIn(path) : [];
    });
}

/** Only a guide to where files are: the compiler is the judge of what they say. */
function skim(path: string): Source {
  const text = readFileSync(path, "utf8").replace(
    /("(?:\\.|[^"\\\n])*")|\/\/.*|\/\*[\s\S]*?\*\//g,
    "$1",
  );
  const imports = text.matchAll(/\bimport\s+(?:public\s+|weak\s+)?["']([^"']+)["']/g);
  return {
    path,
    packageName: /\bpackage\s+([\w.]+)\s*;/.exec(text)?.[1] ?? "",
    imports: [...imports].map(([, name = ""]) => name),
  };
}

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

function rootsOfImports({ path, imports }: Source): string[] {
  return imports
    .filter((name) => !isSuppliedPackage(dirname(name).replaceAll("/", ".")))
    .flatMap((name) => foldersAbove(path).find((folder) => existsSync(join(folder, name))) ?? []);
}

function rootOfPackage({ path, packageName }: Source): string[] {
  const tail = sep + packageName.replaceAll(".", sep);
  return dirname(path).endsWith(tail) ? [dirname(path).slice(0, -tail.length) || sep] : [];
}
