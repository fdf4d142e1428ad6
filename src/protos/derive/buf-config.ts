/** The `buf.yaml` that `derive` writes. It also marks the folder as one that may be overwritten. */

import { join, posix } from "node:path";
import type { DescFile } from "@bufbuild/protobuf";
import { isDerived } from "../../model/descriptors/sets.js";
import { isFile, readText } from "../files.js";

const MARK = "# Written by the derive command, with every proto in this folder. Do not edit them.";

function configIn(folder: string): string {
  const path = join(folder, "buf.yaml");
  return isFile(path) ? readText(path) : "";
}

export const isDeriveOutput = (folder: string): boolean => configIn(folder).startsWith(MARK);

/** The files that an earlier run wrote there. */
export const filesListedIn = (folder: string): string[] =>
  [...configIn(folder).matchAll(/^(?: {4}- |# Derived: )"(.+\.proto)"$/gim)].map(
    ([, name = ""]) => name,
  );

export function bufConfig(files: readonly DescFile[]): string {
  const derived = files.find(isDerived)?.proto;
  const packageName = derived?.package ?? "";
  // The derived file has to share the package and the folder of the API's service.
  const inherited = Object.entries({
    PACKAGE_DEFINED: packageName !== "",
    PACKAGE_DIRECTORY_MATCH:
      posix.dirname(derived?.name ?? "") === packageName.replaceAll(".", "/"),
    PACKAGE_VERSION_SUFFIX: /\.v\d+((alpha|beta)\d*)?$/.test(packageName),
  }).flatMap(([rule, holds]) => (derived && !holds ? [rule] : []));
  const list = (items: string[]) => items.map((item) => `    - ${item}`);
  return [
    MARK,
    ...(derived ? [`# Derived: "${derived.name}"`] : []),
    "version: v2",
    "modules:",
    "  - path: .",
    "    # These are for a protoc that has no include folder. buf has its own.",
    "    excludes:",
    "      - google/protobuf",
    "lint:",
    "  use:",
    ...list(["STANDARD", "COMMENTS"]),
    "  except:",
    "    # The AEPs return resources, not wrappers.",
    ...list(["RPC_REQUEST_RESPONSE_UNIQUE", "RPC_RESPONSE_STANDARD_NAME", ...inherited]),
    "  # Copies of your files and of their imports, which are linted where they come from.",
    "  ignore:",
    ...list(files.filter((file) => !isDerived(file)).map(({ proto }) => `"${proto.name}"`)),
    "",
  ].join("\n");
}
