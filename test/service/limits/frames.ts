/** gRPC by hand, for what a client library will not send. */

import { connect } from "node:http2";
import { status } from "@grpc/grpc-js";
import { onTestFinished } from "vitest";
import { api } from "../../support/raw-calls.js";

export function frame(message: Buffer, compressed = false) {
  const head = Buffer.alloc(5, Number(compressed));
  head.writeUInt32BE(message.length, 1);
  return Buffer.concat([head, message]);
}

/** Sends the bytes as the body of a CreatePublisher; with `end` false, more seems to be coming. */
export function sendFrames({ grpcAddress }, bytes: Buffer, end = true, headers = {}) {
  const session = connect(`http://${grpcAddress}`);
  onTestFinished(() => session.destroy());
  const stream = session.request({
    ":method": "POST",
    ":path": `/${api.serviceName}/CreatePublisher`,
    "content-type": "application/grpc",
    "grpc-encoding": "gzip",
    te: "trailers",
    ...headers,
  });
  stream.resume()[end ? "end" : "write"](bytes);
  return new Promise((resolve, reject) => {
    function look(headers) {
      const code = status[headers["grpc-status"]];
      if (code) resolve({ code, hasDetails: "grpc-status-details-bin" in headers });
    }
    stream.on("response", look).on("trailers", look).on("error", reject);
  });
}
