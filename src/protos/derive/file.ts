/** The one file that is derived for an API. It is compiled and served as it is written here. */

import { posix } from "node:path";
import type { Api, Missing } from "../../model/api.js";
import type { Review } from "../../model/checks/review.js";
import { DERIVED_FILE } from "../../model/descriptors/sets.js";
import { isEngineMethod } from "../../model/engine-services.js";
import type { Method } from "../../model/methods.js";
import type { Resource } from "../../model/resources.js";
import { block, commented, importLines, optionLines, optionsIn, paragraphs } from "../syntax.js";
import { deriveRevisions } from "./revisions.js";
import { deriveSibling } from "./sibling.js";

const SERVICE = "RecoveryService";

/** Each file, with what shows that it is used. */
const IMPORTS = {
  "aep/api/field_info.proto": "(aep.api.field_info)",
  "aep/api/idempotency_key.proto": "aep.api.IdempotencyKey ",
  "aep/api/operation.proto": "(aep.api.Operation)",
  "aep/api/resource.proto": "(aep.api.resource)",
  "google/api/annotations.proto": "(google.api.http)",
  "google/protobuf/empty.proto": "(google.protobuf.Empty)",
  "google/protobuf/timestamp.proto": "google.protobuf.Timestamp ",
};

export function deriveFile(api: Api, missing: readonly Missing[], review: Review) {
  const own = api.methods.filter((method) => !isEngineMethod(method));
  const methodsOf = (resource: Resource, ...verbs: string[]): Method[] =>
    own.filter(({ action }) => action.collection === resource.live && verbs.includes(action.verb));
  const parts = missing.map(({ resource, role }) => {
    const [route] = [...methodsOf(resource, "delete", "get"), ...own].flatMap(
      ({ routes }) => routes,
    );
    const prefix = route?.prefix.map((segment) => `/${segment}`).join("") ?? "";
    if (role === "deleted") return deriveSibling(resource, prefix, review);
    return deriveRevisions(resource, prefix, methodsOf(resource, "update", "apply").length > 0);
  });
  const methods = parts.flatMap((part) => part.methods);
  const messages = parts.flatMap((part) => part.messages);

  const file = api.registry.getService(api.serviceName)?.file.proto;
  const taken = [
    ...[SERVICE, ...messages.map(({ name }) => name)].map((name) =>
      api.registry.get(file?.package ? `${file.package}.${name}` : name),
    ),
    ...methods.map(({ name }) => own.find((method) => method.name === name)?.descriptor),
  ];
  for (const element of taken.filter((one) => one !== undefined)) {
    const remedy = "rename it, or declare the whole collection with its aep.api.resource option";
    review.refuse(element, `the engine derives one of that name; ${remedy}`);
  }

  const body = paragraphs([
    commented(
      "Brings back what was deleted or changed.",
      block(
        `service ${SERVICE}`,
        methods.map(({ text }) => text),
      ),
    ),
    ...messages.map(({ text }) => text),
  ]);
  const imports = [
    ...Object.entries(IMPORTS).flatMap(([name, sign]) => (body.includes(sign) ? [name] : [])),
    ...parts.flatMap((part) => part.imports.map(({ proto }) => proto.name)),
  ];
  // Those that say where a language puts the package, which all its files must agree on.
  const options = optionsIn(file?.options, api.registry).filter((option) =>
    /^(\w+_(package|namespace|prefix)|java_multiple_files) /.test(option),
  );
  const text = paragraphs([
    "// Derived from the other files of this package, and served beside them. Do not edit it.",
    'syntax = "proto3";',
    file?.package && `package ${file.package};`,
    importLines(imports),
    optionLines(options),
    body,
  ]);
  return { name: posix.join(posix.dirname(file?.name ?? ""), DERIVED_FILE), text: `${text}\n` };
}
