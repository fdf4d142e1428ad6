/** The modules that a `buf.yaml` or a `buf.work.yaml` names. */

import { join, relative, resolve, sep } from "node:path";
import { parse } from "yaml";
import { messageOf } from "../aep/api-error.js";
import { isMessage, type Message } from "../aep/fields.js";
import { foldersAbove, isFile, isPassedOver, isWithin, readText } from "./files.js";

/** Every path is absolute. */
export interface Module {
  /** The file that names it. */
  config: string;
  /** Where its imports start. */
  root: string;
  includes: string[];
  excludes: string[];
}

interface Config {
  modules: Module[];
  /** A `buf.yaml` before v2 is none, and may be part of one. */
  isWorkspace: boolean;
}

export function holds({ includes, excludes }: Module, path: string): boolean {
  const isReached = (folder: string) =>
    isWithin(folder, path) && !relative(folder, path).split(sep).some(isPassedOver);
  return includes.some(isReached) && !excludes.some((folder) => isWithin(folder, path));
}

/** Those of the nearest workspace that has a say about a path, or else of the nearest module. */
export function modulesAround(path: string): Module[] | undefined {
  const touches = (module: Module) =>
    holds(module, path) || module.includes.some((folder) => isWithin(path, folder));
  let nearest: Module[] | undefined;
  for (const folder of [path, ...foldersAbove(path)]) {
    const config = configIn(folder);
    if (!config?.modules.some(touches)) continue;
    if (config.isWorkspace) return config.modules;
    nearest ??= config.modules;
  }
  return nearest;
}

export function configIn(folder: string): Config | undefined {
  const config = join(folder, "buf.work.yaml");
  if (!isFile(config)) return bufYamlIn(folder);
  const modules = foldersOf(config, readYaml(config), "directories").flatMap(
    (root) => bufYamlIn(root)?.modules ?? { config, root, includes: [root], excludes: [] },
  );
  return { modules, isWorkspace: true };
}

function bufYamlIn(folder: string): Config | undefined {
  const config = join(folder, "buf.yaml");
  if (!isFile(config)) return undefined;
  const yaml = readYaml(config);
  function moduleAt(root: string, settings: Message): Module {
    const includes = foldersOf(config, settings, "includes");
    const excludes = foldersOf(config, settings, "excludes");
    return { config, root, includes: includes.length > 0 ? includes : [root], excludes };
  }
  if (yaml.version === "v2") {
    const listed = listOf(config, yaml.modules, "modules").map((one) => mapOf(config, one));
    const modules = (listed.length > 0 ? listed : [{}]).map((settings: Message) =>
      moduleAt(folderOf(config, settings.path || ".", "path"), settings),
    );
    return { modules, isWorkspace: true };
  }
  if (!["v1", "v1beta1", undefined].some((version) => version === yaml.version)) {
    throw unreadable(config, "its version is not v1beta1, v1 or v2");
  }
  const build = mapOf(config, yaml.build);
  const roots = foldersOf(config, build, "roots");
  const modules = (roots.length > 0 ? roots : [folder]).map((root) => moduleAt(root, build));
  return { modules, isWorkspace: false };
}

const unreadable = (config: string, why: string) => new Error(`Cannot read ${config}: ${why}.`);

function readYaml(config: string): Message {
  const text = readText(config);
  let yaml: unknown;
  try {
    // Every scalar is then a string, so a folder may be called `2024`.
    yaml = parse(text, { schema: "failsafe", merge: true, logLevel: "error" });
  } catch (error) {
    throw unreadable(config, messageOf(error).replace(/:?\n.*/s, ""));
  }
  return mapOf(config, yaml);
}

const isBlank = (value: unknown): boolean => !value || value === "null" || value === "~";

function mapOf(config: string, value: unknown): Message {
  if (isBlank(value)) return {};
  if (isMessage(value)) return value;
  throw unreadable(config, `it has ${JSON.stringify(value)} where keys and values belong`);
}

function listOf(config: string, value: unknown, key: string): unknown[] {
  if (isBlank(value)) return [];
  if (Array.isArray(value)) return value;
  throw unreadable(config, `\`${key}\` must be a list`);
}

/** In every version, a path starts at the folder of its file. */
function folderOf(config: string, value: unknown, key: string): string {
  if (typeof value === "string") return resolve(config, "..", value);
  throw unreadable(config, `\`${key}\` has ${JSON.stringify(value)} where a folder belongs`);
}

const foldersOf = (config: string, settings: Message, key: string): string[] =>
  listOf(config, settings[key], key).map((value) => folderOf(config, value, key));
