/** A descriptor as a `.proto` file again, for an import that exists only in compiled form. */

import type {
  DescEnum,
  DescExtension,
  DescField,
  DescFile,
  DescMessage,
  DescService,
  Registry,
} from "@bufbuild/protobuf";
import { ScalarType } from "@bufbuild/protobuf";
import { Edition, FieldDescriptorProto_Label as Label } from "@bufbuild/protobuf/wkt";
import { camelCase } from "../aep/fields.js";
import { reservedRanges } from "../model/descriptors/sets.js";
import { type Element, fileOf, locationOf } from "../model/descriptors/source-info.js";
import { block, declaration, optionLines, optionsIn, paragraphs, typeOf } from "./syntax.js";

/** The numbers of `syntax` and `edition` in a file's descriptor. */
const FIRST_STATEMENTS = ["12", "14"];

const asComment = (text = ""): string => text.replace(/^(?=.*\n)/gm, "//");

const absolute = (name: string): string => `.${name}`;

function reservations(type: DescMessage | DescEnum): string[] {
  const quote = type.file.proto.syntax === "editions" ? "" : '"';
  return [
    ...reservedRanges(type).map(([first, last]) => `reserved ${first} to ${last};`),
    ...type.proto.reservedName.map((name) => `reserved ${quote}${name}${quote};`),
  ];
}

export class Printer {
  constructor(private readonly registry: Registry) {}

  file(file: DescFile): string {
    const { proto } = file;
    // A licence is such a comment.
    const notices = proto.sourceCodeInfo?.location
      .filter(({ path }) => FIRST_STATEMENTS.includes(path.join()))
      .flatMap(({ leadingDetachedComments }) => leadingDetachedComments);
    const imports = proto.dependency.map(
      (name, index) =>
        `import ${proto.publicDependency.includes(index) ? "public " : ""}"${name}";`,
    );
    return `${paragraphs([
      ...(notices ?? []).map((notice) => asComment(notice).trimEnd()),
      proto.syntax === "editions"
        ? `edition = "${Edition[proto.edition].replace("EDITION_", "")}";`
        : `syntax = "${proto.syntax || "proto2"}";`,
      proto.package && `package ${proto.package};`,
      imports.join("\n"),
      optionLines(optionsIn(proto.options, this.registry)),
      ...file.services.map((service) => this.service(service)),
      ...this.types(file.messages, file.enums, file.extensions),
    ])}\n`;
  }

  private types(messages: DescMessage[], enums: DescEnum[], extensions: DescExtension[]): string[] {
    return [
      ...extensions.map((one) => block(`extend .${one.extendee.typeName}`, [this.field(one)])),
      ...messages.map((message) => this.message(message)),
      ...enums.map((one) => this.enum(one)),
    ];
  }

  private block(element: Element, head: string, parts: string[]): string {
    const options = optionLines(optionsIn(element.proto.options, this.registry));
    return asComment(locationOf(element)?.leadingComments) + block(head, [options, ...parts]);
  }

  private line(element: Element, left: string, number: number, more: string[] = []): string {
    const options = [...more, ...optionsIn(element.proto.options, this.registry)];
    return asComment(locationOf(element)?.leadingComments) + declaration(left, number, options);
  }

  private service(service: DescService): string {
    const side = (message: DescMessage, streams: boolean) =>
      `(${streams ? "stream " : ""}.${message.typeName})`;
    const methods = service.methods.map((method) => {
      const input = side(method.input, method.proto.clientStreaming);
      const output = side(method.output, method.proto.serverStreaming);
      return this.block(method, `rpc ${method.name}${input} returns ${output}`, []);
    });
    return this.block(service, `service ${service.name}`, methods);
  }

  private message(message: DescMessage): string {
    return this.block(message, `message ${message.name}`, [
      ...message.members.map((member) =>
        member.kind === "field"
          ? this.field(member)
          : this.block(
              member,
              `oneof ${member.name}`,
              member.fields.map((one) => this.field(one)),
            ),
      ),
      ...this.types(message.nestedMessages, message.nestedEnums, message.nestedExtensions),
      ...reservations(message),
      ...message.proto.extensionRange.map(({ start, end }) => `extensions ${start} to ${end - 1};`),
    ]);
  }

  private field(field: DescField | DescExtension): string {
    const { name, jsonName, label, defaultValue } = field.proto;
    const needsLabel =
      fileOf(field).edition === Edition.EDITION_PROTO2 && label !== Label.REPEATED && !field.oneof;
    const prefix = needsLabel ? `${Label[label].toLowerCase()} ` : "";
    const isText = field.scalar === ScalarType.STRING || field.scalar === ScalarType.BYTES;
    return this.line(field, `${prefix}${typeOf(field, absolute)} ${name}`, field.number, [
      ...(jsonName && jsonName !== camelCase(name) ? [`json_name = "${jsonName}"`] : []),
      ...(defaultValue
        ? [`default = ${isText ? JSON.stringify(defaultValue) : defaultValue}`]
        : []),
    ]);
  }

  private enum(type: DescEnum): string {
    const values = type.values.map((value) => this.line(value, value.name, value.number));
    return this.block(type, `enum ${type.name}`, [...values, ...reservations(type)]);
  }
}
