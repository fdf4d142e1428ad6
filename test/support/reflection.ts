/** A reflection stream that stays open until the test or the server ends it, as grpcurl's does. */

import { once } from "node:events";
import { Client, credentials } from "@grpc/grpc-js";
import { onTestFinished } from "vitest";
import {
  ServerReflectionRequest,
  ServerReflectionService,
} from "../../gen/grpc/reflection/v1/reflection.js";

export function openReflection({ grpcAddress }, version = "v1") {
  const client = new Client(grpcAddress, credentials.createInsecure());
  const { requestSerialize, responseDeserialize } = ServerReflectionService.serverReflectionInfo;
  const path = `/grpc.reflection.${version}.ServerReflection/ServerReflectionInfo`;
  const stream = client.makeBidiStreamRequest(path, requestSerialize, responseDeserialize);
  onTestFinished(() => {
    stream.on("error", () => {}).cancel();
    client.close();
  });
  async function ask(request) {
    stream.write(ServerReflectionRequest.fromPartial(request));
    return (await once(stream, "data"))[0];
  }
  return { ask };
}
