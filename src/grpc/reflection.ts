/** Server reflection from the descriptor set itself, so that options and comments arrive whole. */

import {
  type DescEnum,
  type DescFile,
  type DescMessage,
  type DescService,
  type FileRegistry,
  toBinary,
} from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema } from "@bufbuild/protobuf/wkt";
import { type Server, type ServerDuplexStream, status } from "@grpc/grpc-js";
import {
  type ServerReflectionRequest as Request,
  type ServerReflectionResponse as Response,
  ServerReflectionService,
} from "../../gen/grpc/reflection/v1/reflection.js";
import type { Api } from "../model/api.js";
import { withImports } from "../model/descriptors/sets.js";
import type { OpenStreams } from "./open-streams.js";

/** The two versions differ only in their name. */
const SERVICES = ["v1", "v1alpha"].map((version) => `grpc.reflection.${version}.ServerReflection`);

export function addReflection(server: Server, api: Api, streams: OpenStreams): void {
  const services = [...api.services, "grpc.health.v1.Health", ...SERVICES];
  const answer = reflector(api.registry, services);
  function serverReflectionInfo(stream: ServerDuplexStream<Request, Response>): void {
    streams.add(stream);
    stream.on("data", (request: Request) => {
      if (stream.writableEnded) return;
      const response = { validHost: request.host, originalRequest: request, ...answer(request) };
      // A client that asks without reading must not make the answers pile up.
      if (!stream.write(response)) stream.pause().once("drain", () => stream.resume());
    });
    stream.on("end", () => stream.end());
  }
  for (const service of SERVICES) {
    const path = `/${service}/ServerReflectionInfo`;
    const method = { ...ServerReflectionService.serverReflectionInfo, path };
    server.addService({ serverReflectionInfo: method }, { serverReflectionInfo });
  }
}

function reflector(
  registry: FileRegistry,
  services: string[],
): (request: Request) => Partial<Response> {
  const encoded = new Map<DescFile, Uint8Array>();
  const encode = (file: DescFile): Uint8Array => {
    const bytes = encoded.get(file) ?? toBinary(FileDescriptorProtoSchema, file.proto);
    encoded.set(file, bytes);
    return bytes;
  };
  const missing = {
    errorResponse: { errorCode: status.NOT_FOUND, errorMessage: "No such element." },
  };
  const describe = (file: DescFile | undefined): Partial<Response> =>
    file
      ? { fileDescriptorResponse: { fileDescriptorProto: [...withImports([file])].map(encode) } }
      : missing;
  const extensionsOf = (type: string) =>
    [...registry]
      .filter((one) => one.kind === "extension")
      .filter((one) => one.extendee.typeName === type);

  return (request) => {
    const {
      fileByFilename: name,
      fileContainingSymbol: symbol,
      fileContainingExtension: wanted,
    } = request;
    if (name !== undefined) return describe(registry.getFile(name));
    if (symbol !== undefined) return describe(fileOf(registry, symbol));
    if (wanted) {
      const extensions = extensionsOf(wanted.containingType);
      return describe(extensions.find(({ number }) => number === wanted.extensionNumber)?.file);
    }
    const baseTypeName = request.allExtensionNumbersOfType;
    if (baseTypeName === undefined) {
      return { listServicesResponse: { service: services.map((name) => ({ name })) } };
    }
    if (!registry.getMessage(baseTypeName)) return missing;
    const extensionNumber = extensionsOf(baseTypeName).map((one) => one.number);
    return { allExtensionNumbersResponse: { baseTypeName, extensionNumber } };
  };
}

/** The registry knows types and services; a method, field or enum value is found by its owner. */
function fileOf(registry: FileRegistry, symbol: string): DescFile | undefined {
  const known = registry.get(symbol);
  if (known) return known.file;
  const dot = symbol.lastIndexOf(".");
  const owner = registry.get(symbol.slice(0, dot));
  if (!owner || owner.kind === "extension") return undefined;
  const name = symbol.slice(dot + 1);
  return membersOf(owner).some((member) => member.name === name) ? owner.file : undefined;
}

function membersOf(owner: DescService | DescEnum | DescMessage): { name: string }[] {
  if (owner.kind === "service") return owner.methods;
  return owner.kind === "enum" ? owner.values : owner.fields;
}
