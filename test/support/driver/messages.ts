/** The descriptors of an API, and the one JSON form in which tests see every answer. */

import { toJson } from "@bufbuild/protobuf";
import { loadApi } from "../../../src/model/api.js";

const loaded = new Map();

export function describeApi(definition) {
  if (!loaded.has(definition)) loaded.set(definition, loadApi(definition));
  const { serviceName, registry, methods, resources } = loaded.get(definition);
  return {
    serviceName,
    registry,
    methods,
    resources,
    methodNamed: (name) => methods.find((method) => method.name === name),
    toPlain: (type, message) =>
      toJson(type, message, { registry, useProtoFieldName: true, alwaysEmitImplicit: true }),
  };
}
