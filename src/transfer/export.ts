/** Writes a database, or one tree of it, as it was at one moment. */

import { quote } from "../aep/api-error.js";
import type { Message, MessageType } from "../aep/fields.js";
import { matchPath, matchSingleton } from "../aep/paths.js";
import type { Api } from "../model/api.js";
import type { View } from "../store/index.js";
import { isDeleted, transfer } from "../store/index.js";
import type { OnProgress } from "./findings.js";
import { CLOSING, LineWriter, openingLine } from "./lines.js";

export interface ExportOptions {
  /** A resource or a collection. */
  under: string | undefined;
  withInputOnly: boolean;
  /** Resolves when the reader is ready for more. */
  write(text: string): Promise<void>;
  onProgress: OnProgress;
}

export type ExportCounts = Record<"resources" | "deletions" | "revisions", number>;

export async function exportView(
  api: Api,
  view: View,
  options: ExportOptions,
): Promise<ExportCounts> {
  const { under, withInputOnly, onProgress } = options;
  const writer = new LineWriter(api, withInputOnly);
  const counts = { resources: 0, deletions: 0, revisions: 0 };
  const roots = under === undefined ? undefined : rootsAt(api, under);
  const depth = roots?.resource.lineage.length;
  let opening = [openingLine(api, { time: view.now, under, input_only: withInputOnly })];

  /** The opening waits for the first rows, so that a wrong path leaves no file that looks whole. */
  function send(lines: Message[]): Promise<void> {
    const text = [...opening, ...lines].map((line) => `${JSON.stringify(line)}\n`).join("");
    opening = [];
    onProgress("Exporting", counts.resources + counts.deletions + counts.revisions);
    return options.write(text);
  }

  for await (const { nodes = [], revisions = [] } of transfer.everyRow(
    view,
    api.resources,
    roots,
  )) {
    const own = nodes.filter(({ resource }) => !resource.isOutside);
    for (const node of own) counts[isDeleted(node) ? "deletions" : "resources"]++;
    counts.revisions += revisions.length;
    await send([
      ...own.map((node) => writer.resource(node, node.resource.lineage.length === depth)),
      ...revisions.map(({ node, row }) => writer.revision(node, row)),
    ]);
  }
  if (under !== undefined && opening.length > 0) {
    throw new Error(`There is nothing at ${under}, neither live nor in the trash.`);
  }
  await send([{ [CLOSING]: counts }]);
  return counts;
}

function rootsAt({ resources }: Api, under: string): transfer.Roots {
  const path = under.replace(/^\/+|\/+$/g, "");
  for (const resource of resources) {
    const { segments } = resource.live;
    const ids = (resource.isSingleton ? matchSingleton : matchPath)(segments, path);
    if (ids) return { resource, ids };
    const parentIds = matchPath(segments, `${path}/any`)?.slice(0, -1);
    if (parentIds) return { resource, ids: parentIds };
  }
  const shapes = resources.map(({ live }) => live.pattern).join(", ");
  throw new Error(`--under ${quote(under)} must be a resource or a collection of: ${shapes}.`);
}

/** Such as `book.password`. */
export function inputOnlyFields({ resources }: Api): string[] {
  const within = (type: MessageType, trail: MessageType[]): string[] =>
    type.fields.flatMap(({ name, inputOnly, type: held }) => {
      if (inputOnly) return name;
      if (held.kind !== "message" || trail.includes(held.message)) return [];
      return within(held.message, [...trail, held.message]).map((inner) => `${name}.${inner}`);
    });
  return resources.flatMap(({ singular, live }) =>
    within(live.type, []).map((name) => `${singular}.${name}`),
  );
}
