/** Which protos a path stands for. Where buf is configured, those of its modules and no others. */

import { basename } from "node:path";
import { DERIVED_FILE } from "../model/descriptors/sets.js";
import { configIn, holds, type Module, modulesAround } from "./buf-modules.js";
import { isDeriveOutput } from "./derive/buf-config.js";
import { isFolder, isWithin, protosIn } from "./files.js";
import { type Source, skim } from "./skim.js";

interface Survey {
  modules: Module[];
  found: Source[];
}

/** `path` is absolute, and is a folder or one file. */
export function survey(path: string): Survey {
  const around = modulesAround(path);
  if (!isFolder(path)) return { modules: around ?? [], found: [skim(path)] };
  const modules = around ?? [];
  function isLoose(folder: string): boolean {
    const config = configIn(folder);
    modules.push(...(config?.modules ?? []));
    return !config;
  }
  const loose = around ? [] : sourcesIn(path, isLoose);
  const perModule = modules.map((module) => sourcesOf(module, path));
  return { modules, found: [...loose, ...withoutImportOnly(perModule)] };
}

/** What `derive` wrote earlier may be out of date, and is derived afresh. */
const sourcesIn = (folder: string, enters: (folder: string) => boolean): Source[] =>
  protosIn(folder, (below) => !isDeriveOutput(below) && enters(below))
    .filter((path) => basename(path) !== DERIVED_FILE)
    .map(skim);

function sourcesOf(module: Module, path: string): Source[] {
  const starts = holds(module, path)
    ? [path]
    : module.includes.filter((folder) => isWithin(path, folder));
  return starts.flatMap((folder) => {
    if (!isFolder(folder)) throw new Error(`${module.config} names ${folder}, which is no folder.`);
    const isStale = folder !== path && isDeriveOutput(folder);
    return isStale ? [] : sourcesIn(folder, (below) => holds(module, below));
  });
}

/** A module with no part of the API is there to be imported from, and need not compile whole. */
function withoutImportOnly(perModule: Source[][]): Source[] {
  const all = perModule.flat();
  const packages = new Set(all.filter((one) => one.hasResources).map((one) => one.packageName));
  if (packages.size === 0) return all;
  return perModule.filter((sources) => sources.some((one) => packages.has(one.packageName))).flat();
}
