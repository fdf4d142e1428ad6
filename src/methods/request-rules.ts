/** What a proto asks of a request's own fields: REQUIRED, and `buf.validate` rules. */

import { isMissing } from "../aep/field-behavior.js";
import { nestedType } from "../aep/fields.js";
import { invalidFields } from "../aep/request-errors.js";
import type { Handler } from "../call/call.js";
import type { Api } from "../model/api.js";
import type { Method } from "../model/methods.js";

/** Each verb checks these itself, and knows when one may be empty. */
const CHECKED_BY_VERBS = ["path", "parent", "filter"];

export function withRequestRules(api: Api, method: Method, handler: Handler): Handler {
  const { request, action } = method;
  const required = request.fields.filter(
    (field) =>
      field.required &&
      !CHECKED_BY_VERBS.includes(field.name) &&
      !(action.collection && nestedType(field) === action.collection.type),
  );
  const checkRules = api.protoRules?.requestCheck(method);
  if (required.length === 0 && !checkRules) return handler;
  return (call) => {
    const missing = required.filter(({ property }) => isMissing(call.request[property]));
    if (missing.length > 0) {
      throw invalidFields(missing.map(({ name }) => ({ field: name, description: "is required" })));
    }
    checkRules?.(call.request);
    return handler(call);
  };
}
