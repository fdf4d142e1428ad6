/** An error as gRPC carries it: the code, with problem details in `google.rpc.Status`. */

import { fromJson } from "@bufbuild/protobuf";
import { anyPack, StructSchema } from "@bufbuild/protobuf/wkt";
import { Metadata, type StatusObject, status } from "@grpc/grpc-js";
import { ProblemDetails } from "../../gen/aep/api/problem_details.js";
import { Status } from "../../gen/google/rpc/status.js";
import { type ApiError, toProblem } from "../aep/api-error.js";

export function toStatus(error: ApiError, apiName: string, requestId: string): StatusObject {
  const { variables, ...problem } = toProblem(error, apiName, requestId);
  const extraDetails = anyPack(StructSchema, fromJson(StructSchema, variables));
  const detail = {
    typeUrl: "type.googleapis.com/aep.api.ProblemDetails",
    value: ProblemDetails.encode({ ...problem, extraDetails }).finish(),
  };
  const code = status[error.code];
  const message = problem.detail;
  const metadata = new Metadata();
  const bytes = Status.encode({ code, message, details: [detail] }).finish();
  metadata.set("grpc-status-details-bin", Buffer.from(bytes));
  metadata.set("x-request-id", requestId);
  return { code, details: message, metadata };
}
