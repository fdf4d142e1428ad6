/** Sends a request through the ts-proto stubs. */

import { fromBinary, fromJson, toBinary } from "@bufbuild/protobuf";
import { status } from "@grpc/grpc-js";
import { connect } from "../../../src/client/grpc-client.js";
import { describeApi } from "./messages.js";
import { Refusal } from "./refusal.js";

export function grpcTransport({ grpcAddress }, definition) {
  const { methodNamed, toPlain } = describeApi(definition);
  const client = connect(definition.service, grpcAddress);

  async function send(name, { update_mask, ...request }, metadata) {
    const key = name[0].toLowerCase() + name.slice(1);
    const { requestType, responseType } = definition.service.methods[key];
    const { input, output } = methodNamed(name).descriptor;
    const message = requestType.decode(toBinary(input, fromJson(input, request)));
    // The JSON form of a mask cannot spell `*`, a map key or a bad path.
    const answer = await client[key]({ ...message, updateMask: update_mask }, { metadata }).catch(
      refuse,
    );
    return toPlain(output, fromBinary(output, responseType.encode(answer).finish()));
  }
  return { send, close: client.close };
}

function refuse(error) {
  if (!error.problem) throw error;
  const { extraDetails, ...problem } = error.problem;
  throw new Refusal({ ...problem, ...error.variables }, status[error.code]);
}
