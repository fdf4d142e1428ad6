/** Finds the `.proto` files at a path with all that they import, and the name of each. */

import { dirname, join, posix, relative, sep } from "node:path";
import { Unservable } from "../model/checks/review.js";
import { isSuppliedPackage } from "../model/descriptors/sets.js";
import { holds } from "./buf-modules.js";
import { foldersAbove, isFile, isFolder, isWithin, PROTO_SUFFIX } from "./files.js";
import { type Source, skim } from "./skim.js";
import { survey } from "./survey.js";

export interface Sources {
  /** By the names that an import would give them. `path` is what an error calls one. */
  files: Map<string, { path: string; text: string }>;
  /** The files to compile. The others are only imported. */
  names: string[];
}

/** `path` is absolute, and is a folder or one file. */
export function findSources(path: string): Sources {
  const { modules, found } = survey(path);
  const moduleOf = (source: Source) => modules.find((module) => holds(module, source.path));
  const loose = found.filter((source) => !moduleOf(source));
  // A team may name any folder above or below the one where its imports start.
  const guessed = new Set([
    ...loose.flatMap(rootsOfImports),
    ...loose.flatMap(rootOfPackage),
    ...(loose.length > 0 ? [isFolder(path) ? path : dirname(path)] : []),
  ]);
  const roots = [...guessed, ...modules.map(({ root }) => root)];

  /** The files that an import may mean, from the surest place that has any. */
  function locate(name: string, importer: Source): string[] {
    const places = [
      () => modules.flatMap((one) => [join(one.root, name)].filter((file) => holds(one, file))),
      () => roots.map((root) => join(root, name)),
      () => rootOfImport(name, importer).map((root) => join(root, name)),
      () => found.map((one) => one.path).filter((file) => file.endsWith(join(sep, name))),
    ];
    for (const place of isSuppliedName(name) ? places.slice(0, 2) : places) {
      const paths = place().filter(isFile);
      if (paths.length > 0) return paths;
    }
    return [];
  }

  const own = onceEach(found.filter(({ packageName }) => !isSuppliedPackage(packageName)));
  const files = new NamedFiles();
  for (const source of own) files.addImportsOf(source, locate);
  const names = own.map((source) => {
    const root = moduleOf(source)?.root ?? roots.find((one) => isWithin(one, source.path));
    const byPlace = relative(root ?? dirname(source.path), source.path)
      .replaceAll(sep, "/")
      .replace(PROTO_SUFFIX, ".proto");
    return files.add(files.nameOf(source) ?? byPlace, source);
  });
  return { files: files.finish(), names: [...new Set(names)] };
}

class NamedFiles {
  private readonly byName = new Map<string, Source>();
  private readonly names = new Map<string, string>();
  private readonly clashes = new Map<string, string>();

  nameOf = ({ realPath }: Source): string | undefined => this.names.get(realPath);

  add(name: string, source: Source): string {
    const first = this.byName.get(name) ?? source;
    this.byName.set(name, first);
    this.names.set(source.realPath, name);
    // Whichever copy of a supplied file is taken, the API is the same.
    if (first.text !== source.text && !isSuppliedName(name)) {
      this.clashes.set(
        source.realPath,
        `${first.path} and ${source.path} differ, and both are ${name}; ` +
          "remove one, name the folder that has the other, or list that folder in a buf.yaml.",
      );
    }
    return name;
  }

  addImportsOf(importer: Source, locate: (name: string, importer: Source) => string[]): void {
    for (const name of importer.imports.filter(isPlainName)) {
      if (this.byName.has(name)) continue;
      const copies = locate(name, importer).map(skim);
      for (const copy of copies) this.add(name, copy);
      if (copies[0]) this.addImportsOf(copies[0], locate);
    }
  }

  finish(): Map<string, Source> {
    if (this.clashes.size > 0) throw new Unservable([...this.clashes.values()]);
    return this.byName;
  }
}

/** Of several ways to one file, the one through no link if there is one. */
function onceEach(sources: Source[]): Source[] {
  const kept = new Map<string, Source>();
  for (const source of sources) {
    const { path, realPath } = source;
    if (!kept.has(realPath) || path === realPath) kept.set(realPath, source);
  }
  return [...kept.values()];
}

/** The compiler refuses any other, such as one that leads up with `..`. */
const isPlainName = (name: string): boolean =>
  name.split("/").every((part) => !["", ".", ".."].includes(part) && !part.includes("\\"));

const isSuppliedName = (name: string): boolean =>
  isSuppliedPackage(posix.dirname(name).replaceAll("/", "."));

const rootOfImport = (name: string, { path }: Source): string[] =>
  foldersAbove(path)
    .filter((folder) => isFile(join(folder, name)))
    .slice(0, 1);

const rootsOfImports = (source: Source): string[] =>
  source.imports
    .filter((name) => !isSuppliedName(name))
    .flatMap((name) => rootOfImport(name, source));

function rootOfPackage({ path, packageName }: Source): string[] {
  const tail = sep + packageName.replaceAll(".", sep);
  return dirname(path).endsWith(tail) ? [dirname(path).slice(0, -tail.length) || sep] : [];
}
