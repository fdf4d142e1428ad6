/** A failed gRPC call, with the problem details from its trailer decoded. */

import { fromBinary, toJson } from "@bufbuild/protobuf";
import { StructSchema } from "@bufbuild/protobuf/wkt";
import type { Metadata, ServiceError, status } from "@grpc/grpc-js";
import { ProblemDetails } from "../../gen/aep/api/problem_details.js";
import { Status } from "../../gen/google/rpc/status.js";

export class ProblemError extends Error {
  override readonly name = "ProblemError";
  readonly code: status;
  /** Undefined if the call never reached the service, for one when the connection failed. */
  readonly problem: ProblemDetails | undefined;
  /** Such as `RESOURCE_DELETED`. */
  readonly reason: string | undefined;
  /** The facts behind the message, such as `deleted_path`. */
  readonly variables: Record<string, unknown>;

  constructor(cause: ServiceError) {
    super(cause.details, { cause });
    this.code = cause.code;
    this.problem = problemIn(cause.metadata);
    this.reason = this.problem?.type.replace(/.*\//, "");
    const struct = this.problem?.extraDetails?.value ?? new Uint8Array();
    this.variables = toJson(StructSchema, fromBinary(StructSchema, struct));
  }
}

function problemIn(trailers: Metadata): ProblemDetails | undefined {
  const [bytes] = trailers.get("grpc-status-details-bin");
  const details = bytes instanceof Uint8Array ? Status.decode(bytes).details : [];
  const packed = details.find(({ typeUrl }) => typeUrl.endsWith("/aep.api.ProblemDetails"));
  return packed && ProblemDetails.decode(packed.value);
}
