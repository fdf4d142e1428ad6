/** Sends a request over gRPC, encoded by another library than the server's. */

import { create, fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import { FieldMaskSchema } from "@bufbuild/protobuf/wkt";
import { status } from "@grpc/grpc-js";
import { connect } from "../../../src/client/grpc-client.js";
import { describeApi } from "./messages.js";
import { Refusal } from "./refusal.js";

const codecOf = (type) => ({
  fromPartial: (message) => message,
  encode: (message) => ({ finish: () => toBinary(type, message) }),
  decode: (bytes) => fromBinary(type, bytes),
});

function stubsOf({ typeName, methods }) {
  const stubs = methods.map(({ name, input, output }) => [
    name,
    { name, requestType: codecOf(input), responseType: codecOf(output) },
  ]);
  return { fullName: typeName, methods: Object.fromEntries(stubs) };
}

export function grpcTransport({ grpcAddress }, definition) {
  const { methodNamed, toPlain } = describeApi(definition);
  const clients = new Map();

  async function send(name, { update_mask, ...request }, metadata) {
    const { input, output, parent } = methodNamed(name).descriptor;
    if (!clients.has(parent)) clients.set(parent, connect(stubsOf(parent), grpcAddress));
    const message = fromJson(input, request);
    // The JSON form of a mask cannot spell `*`, a map key or a bad path.
    if (update_mask) message.updateMask = create(FieldMaskSchema, { paths: update_mask });
    return toPlain(output, await clients.get(parent)[name](message, { metadata }).catch(refuse));
  }
  function close() {
    for (const client of clients.values()) client.close();
  }
  return { send, close };
}

function refuse(error) {
  if (!error.problem) throw error;
  const { extraDetails, ...problem } = error.problem;
  throw new Refusal({ ...problem, ...error.variables }, status[error.code]);
}
