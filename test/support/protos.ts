/** Small APIs that a test writes for itself, as a team would: live resources and nothing else. */

import { openApi } from "../../src/protos/open.js";
import { newFolder, removeFolder, writeFiles } from "./folders.js";

/** Each file, and what shows that a proto needs it. */
const IMPORTS = {
  "aep/api/field_info": "aep.api.field_info",
  "aep/api/operation": "aep.api.Operation",
  "aep/api/resource": "aep.api.resource",
  "buf/validate/validate": "buf.validate",
  "google/api/annotations": "google.api.http",
  "google/api/field_behavior": "google.api.field_behavior",
  "google/api/field_info": "google.api.field_info",
  "google/api/resource": "google.api.resource",
  "google/protobuf/any": "protobuf.Any",
  "google/protobuf/duration": "protobuf.Duration",
  "google/protobuf/empty": "protobuf.Empty",
  "google/protobuf/field_mask": "protobuf.FieldMask",
  "google/protobuf/struct": /protobuf\.(Struct|ListValue|Value)/,
  "google/protobuf/timestamp": "protobuf.Timestamp",
  "google/protobuf/wrappers": /protobuf\.(?!List)\w+Value/,
  "google/type/money": "type.Money",
  "undelete/v1/options": "undelete.v1",
};

/** Its first line is the header, so that line `n` of `body` is line `n + 1` of the file. */
export function protoFile(body) {
  const imports = Object.entries(IMPORTS)
    .filter(([, sign]) => body.match(sign))
    .map(([name]) => `import "${name}.proto";`);
  return `syntax = "proto3"; package library.v1; ${imports.join(" ")}\n${body}`;
}

/** A resource with a service of its own, which has the six standard methods and `methods`. */
export function resource(name, pattern, fields = "", { prefix = "", methods = "" } = {}) {
  const one = name.toLowerCase();
  const parts = pattern.replace(/\{\w+\}/g, "*").split("/");
  const plural = parts.at(-2);
  const many = plural[0].toUpperCase() + plural.slice(1);
  const parent = parts.length > 2 ? `/{parent=${parts.slice(0, -2).join("/")}}` : "";
  const collection = `${prefix}${parent}/${plural}`;
  const member = `${prefix}/{path=${parts.join("/")}}`;
  const rpc = (rpcName, returns, verb, route, body = "") =>
    `rpc ${rpcName}(${rpcName}Request) returns (${returns}) {` +
    ` option (google.api.http) = {${verb}: "${route}" body: "${body}"}; }`;
  return `message ${name} {
  option (aep.api.resource) = {type: "library.example.com/${one}" pattern: "${pattern}"
    singular: "${one}" plural: "${plural}"};
  string path = 100;
  ${fields}
}
message Create${name}Request { string parent = 1; string id = 2; ${name} ${one} = 3; }
message Get${name}Request { string path = 1; }
message List${many}Request {
  string parent = 1; string page_token = 2; int32 max_page_size = 3;
  string filter = 4; string order_by = 5;
}
message List${many}Response { repeated ${name} results = 1; string next_page_token = 2; }
message Update${name}Request {
  string path = 1; ${name} ${one} = 2; google.protobuf.FieldMask update_mask = 3;
}
message Apply${name}Request { string path = 1; ${name} ${one} = 2; }
message Delete${name}Request { string path = 1; bool force = 2; }
service ${name}Service {
  ${rpc(`Create${name}`, name, "post", collection, one)}
  ${rpc(`Get${name}`, name, "get", member)}
  ${rpc(`List${many}`, `List${many}Response`, "get", collection)}
  ${rpc(`Update${name}`, name, "patch", member, one)}
  ${rpc(`Apply${name}`, name, "put", member, one)}
  ${rpc(`Delete${name}`, "google.protobuf.Empty", "delete", member)}
  ${methods}
}
`;
}

export const shelf = (fields, options) => resource("Shelf", "shelves/{shelf_id}", fields, options);

/** Its `source` is a definition for a server or a driver. */
export function openProto(body, code = {}) {
  const folder = writeFiles(newFolder(), { "library/v1/library.proto": protoFile(body) });
  return openApi({ proto: folder, ...code }).finally(() => removeFolder(folder));
}

/** Why a start or a check is refused, if it is. */
export const reasonsOf = (opening) =>
  opening.then(
    () => [],
    (error) => error.reasons ?? [error.message],
  );
