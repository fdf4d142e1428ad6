/** Where an element stands in its file, and the comment above it. */

import type { AnyDesc, DescFile } from "@bufbuild/protobuf";
import type { SourceCodeInfo_Location as Location } from "@bufbuild/protobuf/wkt";

export type Element = Exclude<AnyDesc, DescFile>;

export const fileOf = (element: Element): DescFile =>
  "file" in element ? element.file : element.parent.file;

/** The list of its parent or file that holds an element, with its number in `descriptor.proto`. */
function listOf(element: Element): [number, readonly unknown[]] {
  const file = fileOf(element).proto;
  switch (element.kind) {
    case "service":
      return [6, file.service];
    case "rpc":
      return [2, element.parent.proto.method];
    case "message":
      return element.parent ? [3, element.parent.proto.nestedType] : [4, file.messageType];
    case "field":
      return [2, element.parent.proto.field];
    case "oneof":
      return [8, element.parent.proto.oneofDecl];
    case "enum":
      return element.parent ? [4, element.parent.proto.enumType] : [5, file.enumType];
    case "enum_value":
      return [2, element.parent.proto.value];
    case "extension":
      return element.parent ? [6, element.parent.proto.extension] : [7, file.extension];
  }
}

function pathTo(element: Element): number[] {
  const [number, siblings] = listOf(element);
  const above = "parent" in element && element.parent ? pathTo(element.parent) : [];
  return [...above, number, siblings.indexOf(element.proto)];
}

const locations = new WeakMap<DescFile, Map<string, Location>>();

export function locationOf(element: Element): Location | undefined {
  const file = fileOf(element);
  if (!locations.has(file)) {
    // An element's path has an even length; the others lead to its name, type and so on.
    const all = file.proto.sourceCodeInfo?.location.filter(({ path }) => path.length % 2 === 0);
    locations.set(file, new Map(all?.map((location) => [location.path.join(), location])));
  }
  return locations.get(file)?.get(pathTo(element).join());
}

/** Such as `library/v1/library.proto:12`. A descriptor set may have no lines. */
export function positionOf(element: Element): string {
  const line = locationOf(element)?.span[0];
  return `${fileOf(element).proto.name}${line === undefined ? "" : `:${line + 1}`}`;
}

/** The leading comment as paragraphs, without the `(-- … --)` notes that are meant for tools. */
export function commentOf(element: Element): string {
  return (locationOf(element)?.leadingComments ?? "")
    .replace(/\(--.*?--\)/gs, "")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.replace(/\s+/g, " ").trim())
    .join("\n\n")
    .trim();
}
