/** Pieces of a `.proto` file, as text. */

import {
  type DescExtension,
  type DescField,
  type Message,
  type Registry,
  ScalarType,
} from "@bufbuild/protobuf";
import { toText } from "@bufbuild/protobuf/txtpb";
import { file_google_protobuf_descriptor as descriptorFile } from "@bufbuild/protobuf/wkt";

const WIDTH = 96;

const indent = (text: string): string => text.replace(/^(?=.)/gm, "  ");

/** Leaves out what is absent, and puts a blank line between the rest. */
export const paragraphs = (parts: readonly (string | false | undefined)[]): string =>
  parts.filter(Boolean).join("\n\n");

export function block(head: string, parts: readonly (string | false | undefined)[]): string {
  const body = paragraphs(parts);
  return body === "" ? `${head} {}` : `${head} {\n${indent(body)}\n}`;
}

export function commented(comment: string, declaration: string): string {
  const lines = comment
    .split("\n")
    .flatMap((line) => line.match(new RegExp(`\\S.{0,${WIDTH - 4}}(?=\\s|$)|\\S+`, "g")) ?? [""])
    .map((line) => `// ${line}`.trimEnd());
  return comment === "" ? declaration : `${lines.join("\n")}\n${declaration}`;
}

/** Such as `string title = 1 [deprecated = true];`. */
export function declaration(left: string, number: number, options: readonly string[]): string {
  if (options.length === 0) return `${left} = ${number};`;
  const oneLine = `${left} = ${number} [${options.join(", ")}];`;
  if (oneLine.length <= WIDTH) return oneLine;
  return `${left} = ${number} [\n${indent(options.join(",\n"))}\n];`;
}

/** With its label, such as `repeated Book.Author`. `nameOf` spells a message's or enum's name. */
export function typeOf(field: DescField | DescExtension, nameOf: (name: string) => string): string {
  const scalar = (type: ScalarType) => ScalarType[type].toLowerCase();
  const named = field.message ?? field.enum;
  const type = named ? nameOf(named.typeName) : scalar(field.scalar ?? ScalarType.BYTES);
  if (field.fieldKind === "map") return `map<${scalar(field.mapKey)}, ${type}>`;
  if (field.fieldKind === "list") return `repeated ${type}`;
  return field.proto.proto3Optional ? `optional ${type}` : type;
}

/** Each as `name = value`, which is the text format but for its outermost level. */
export function optionsIn(options: Message | undefined, registry: Registry): string[] {
  const schema = descriptorFile.messages.find(({ typeName }) => typeName === options?.$typeName);
  if (!options || !schema) return [];
  return toText(schema, options, { registry })
    .split(/\n(?=[^\s}])/)
    .filter((entry) => entry.trim() !== "")
    .map((entry) =>
      entry
        .trimEnd()
        .replace(
          /^(?:\[([\w.]+)\]|(\w+)):? /,
          (_, extension, name) => `${name ?? `(${extension})`} = `,
        ),
    );
}

export const optionLines = (options: readonly string[]): string =>
  options.map((option) => `option ${option};`).join("\n");

export const importLines = (names: Iterable<string>): string =>
  [...new Set(names)]
    .sort()
    .map((name) => `import "${name}";`)
    .join("\n");
