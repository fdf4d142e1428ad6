import { once } from "node:events";
import { create, createFileRegistry, fromBinary, getOption } from "@bufbuild/protobuf";
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { credentials, status } from "@grpc/grpc-js";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  HealthCheckResponse_ServingStatus,
  HealthClient,
  HealthDefinition,
} from "../../../gen/health/v1/health.js";
import { connect } from "../../../src/client/grpc-client.js";
import { newIssuer } from "../../support/issuer.js";
import { openReflection } from "../../support/reflection.js";
import { servedForFile, servedForTest } from "../../support/served.js";

// Under access control, since a probe or a tool that explores the API has no token.
const server = await servedForFile((await newIssuer()).settings);
const SERVICE = "example.bookstore.v1.Bookstore";
const { SERVING, NOT_SERVING, SERVICE_UNKNOWN } = HealthCheckResponse_ServingStatus;

describe("health", () => {
  test("Check knows the server and its service, and no other", async () => {
    const health = connect(HealthDefinition, server.grpcAddress);
    onTestFinished(health.close);
    for (const service of ["", SERVICE]) {
      expect(await health.check({ service })).toEqual({ status: SERVING });
    }
    await expect(health.check({ service: "x" })).rejects.toMatchObject({ code: status.NOT_FOUND });
  });

  test.each([
    [SERVICE, [SERVING, NOT_SERVING]],
    ["other", [SERVICE_UNKNOWN]],
  ])("Watch of %s reports %j, and ends when the server stops", async (service, expected) => {
    const own = await servedForTest({ mongodbUri: server.mongodbUri, shutdownGrace: "1h" });
    const health = new HealthClient(own.grpcAddress, credentials.createInsecure());
    onTestFinished(() => health.close());
    const seen = [];
    const watch = health.watch({ service }).on("data", (one) => seen.push(one.status));
    await once(watch, "data");
    await Promise.all([once(watch, "end"), own.stopServer()]);
    expect(seen).toEqual(expected);
  });
});

describe.each(["v1", "v1alpha"])("reflection %s", (version) => {
  /** Throws unless the answer holds every file that its first one needs. */
  function registryOf({ fileDescriptorResponse }) {
    const files = fileDescriptorResponse.fileDescriptorProto.map((bytes) =>
      fromBinary(FileDescriptorProtoSchema, bytes),
    );

    const withImports = (name) => {
      const file = files.find((one) => one.name === name);
      return [...file.dependency.flatMap(withImports), file];
    };
    const file = [...new Set(withImports(files[0].name))];
    return createFileRegistry(create(FileDescriptorSetSchema, { file }));
  }

  test("describes every service that it lists", async () => {
    const { ask } = openReflection(server, version);
    const names = (await ask({ listServices: "" })).listServicesResponse.service.map((s) => s.name);
    expect(names).toEqual(expect.arrayContaining([SERVICE, "grpc.health.v1.Health"]));
    for (const name of names) {
      expect(registryOf(await ask({ fileContainingSymbol: name })).getService(name)).toBeDefined();
    }
  });

  test("keeps options and comments", async () => {
    const { ask } = openReflection(server, version);
    const registry = registryOf(await ask({ fileContainingSymbol: `${SERVICE}.GetBook` }));
    const { file, methods } = registry.getService(SERVICE);
    const getBook = methods.find(({ name }) => name === "GetBook");
    expect(getOption(getBook, registry.getExtension("google.api.http")).pattern).toEqual({
      case: "get",
      value: "/{path=publishers/*/books/*}",
    });
    const book = registry.getMessage("example.bookstore.v1.Book");
    expect(getOption(book, registry.getExtension("aep.api.resource")).plural).toBe("books");
    const commented = file.proto.sourceCodeInfo.location.filter(
      ({ path, leadingComments }) => /^6,0,2,\d+$/.test(path.join()) && leadingComments,
    );
    expect(commented).toHaveLength(methods.length);
  });

  test("finds files, extensions and the types inside errors, and says what it lacks", async () => {
    const { ask } = openReflection(server, version);
    const containingType = "google.protobuf.MethodOptions";
    const numbers = await ask({ allExtensionNumbersOfType: containingType });
    expect(numbers.allExtensionNumbersResponse.extensionNumber).toContain(72295728);
    const missing = await ask({ fileContainingSymbol: `${SERVICE}.Nothing` });
    expect(missing.errorResponse.errorCode).toBe(status.NOT_FOUND);
    for (const [request, name] of [
      [{ fileByFilename: "aep/api/resource.proto" }, "aep.api.resource"],
      [{ fileContainingExtension: { containingType, extensionNumber: 1264 } }, "aep.api.Operation"],
      [{ fileContainingSymbol: "aep.api.ProblemDetails" }, "aep.api.ProblemDetails"],
      [{ fileContainingSymbol: "google.protobuf.Struct" }, "google.protobuf.Struct"],
    ]) {
      expect(registryOf(await ask(request)).get(name)).toBeDefined();
    }
  });
});
